package org.gcverify.impl.multiprocessor;

/** Hears what the program does on a multiprocessor, as each access takes effect. */
public interface AccessObserver {
  default void claimed() {}

  default void loaded(int reference) {}

  /** The program's store to a field or a slot reaches memory. */
  default void landed(int address, int old, int value) {}

  default void freed(int block) {}

  /** A store could not be late, for lack of room. It is heard when the step is tried. */
  default void foundBufferFull() {}

  /** The same for a value that could not become stale. */
  default void foundStaleValuesFull() {}
}
