package org.gcverify.impl.multiprocessor;

/** Hears what the program does on a multiprocessor, as each access takes effect. */
public interface AccessObserver {
  default void claimed(int thread, int block) {}

  /** The program reads a field. */
  default void read(int thread, int address, int reference) {}

  /** The program writes a field, though perhaps only into its buffer. */
  default void wrote(int thread, int address, int reference) {}

  /** The program's store to a field or a slot reaches memory. */
  default void landed(int address, int old, int value) {}

  /**
   * The collector's store of null over a reference in a field that is not strong reaches memory.
   */
  default void cleared(int address) {}

  /** A block is about to become free. */
  default void freeing(int block) {}

  /** An effect; see {@link Access}. */
  default void told(int thread, Request effect) {}

  default void finished(int thread, Task task) {}

  /** A store could not be late, for lack of room. It is heard when the step is tried. */
  default void foundBufferFull() {}

  /** The same for a value that could not become stale. */
  default void foundStaleValuesFull() {}
}
