package org.gcverify.impl.marksweep;

/** Where a collector that is built on {@link MarkSweep} can have its say. */
public interface Extension {
  /** False for a field that keeps nothing alive. */
  default boolean traces(int object, int field) {
    return true;
  }

  default boolean mayFinishMarking() {
    return true;
  }

  default void scanned(int object) {}

  default void finishedMarking() {}

  /** The sweep has come to a block, which it frees or leaves. */
  default void sweeping(int block, boolean frees) {}

  default void finishedCycle() {}
}
