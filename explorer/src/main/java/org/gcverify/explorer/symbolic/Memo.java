package org.gcverify.explorer.symbolic;

import java.util.Arrays;

/** Recent results of operations on diagrams. A first operand is a node that is not empty. */
final class Memo {
  static final int UNKNOWN = -1;

  // The operations.
  static final int UNION = 0;
  static final int IMAGE = 1;
  static final int COVERED = 2;
  static final int DIFFERENCE = 3;
  static final int BACKWARD = 4;

  // Each relation has one of each: upward from the first preimage, downward from the first closure.
  static final int FIRST_PREIMAGE = 5;
  static final int FIRST_CLOSURE = -1;

  private static final int ENTRY = 4;

  private final long mostBytes;
  private int[] entries = new int[ENTRY << 8];
  private long puts;

  /** It is one of so many. */
  Memo(int count) {
    mostBytes = Math.min(1 << 29, Runtime.getRuntime().maxMemory() / 8 / count);
  }

  int get(int operation, int first, int second) {
    int at = placeOf(operation, first, second);
    return entries[at] == first && entries[at + 1] == second && entries[at + 2] == operation
        ? entries[at + 3]
        : UNKNOWN;
  }

  void put(int operation, int first, int second, int result) {
    // A result that is lost may cost a whole saturation, so it is worth room for nearly all.
    if (++puts > entries.length / ENTRY && bytes() < mostBytes) {
      grow();
    }
    store(operation, first, second, result);
  }

  void clear() {
    Arrays.fill(entries, Diagrams.EMPTY);
  }

  long bytes() {
    return (long) entries.length * Integer.BYTES;
  }

  private void store(int operation, int first, int second, int result) {
    int at = placeOf(operation, first, second);
    entries[at] = first;
    entries[at + 1] = second;
    entries[at + 2] = operation;
    entries[at + 3] = result;
  }

  private void grow() {
    int[] old = entries;
    entries = new int[2 * old.length];
    for (int at = 0; at < old.length; at += ENTRY) {
      if (old[at] != Diagrams.EMPTY) {
        store(old[at + 2], old[at], old[at + 1], old[at + 3]);
      }
    }
  }

  private int placeOf(int operation, int first, int second) {
    long mixed = (((long) first << Integer.SIZE) + second) * 0x9E3779B97F4A7C15L + operation;
    mixed = (mixed ^ (mixed >>> Integer.SIZE)) * 0xBF58476D1CE4E5B9L;
    return ((int) (mixed >>> Integer.SIZE) * ENTRY) & (entries.length - 1);
  }
}
