package org.gcverify.impl.metronome;

import static org.gcverify.impl.memory.Memory.NULL;

/** What the major cycle knows of a nursery. The defaults are those of a heap without one. */
public interface YoungSpace {
  /** No nursery. */
  YoungSpace NONE = new YoungSpace() {};

  default boolean contains(int reference) {
    return false;
  }

  /** The first address past the nursery. */
  default int end() {
    return NULL;
  }

  /** Whether all threads stand still for an evacuation. */
  default boolean isPaused() {
    return false;
  }

  /** Whether a step may be taken for which the rule wants the nursery empty. */
  default boolean isReadyFor(Rule evacuation) {
    return true;
  }

  /** That step has been taken. */
  default void resume() {}
}
