package org.gcverify.impl.machine;

/**
 * The size of a machine.
 *
 * @param objects blocks that can be allocated
 * @param fields reference fields in an object
 * @param globals global roots
 * @param mutators mutator threads
 * @param slots reference slots on a mutator's stack
 */
public record Bounds(int objects, int fields, int globals, int mutators, int slots) {
  public Bounds {
    if (objects < 1 || fields < 1 || globals < 0 || mutators < 1 || slots < 1) {
      throw new IllegalArgumentException("bounds must be positive, though globals may be 0");
    }
  }
}
