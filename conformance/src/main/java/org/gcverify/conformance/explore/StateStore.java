package org.gcverify.conformance.explore;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;

/**
 * The states seen so far, numbered in the order of their discovery, each with the number of the
 * state that led to it. States are kept whole, not as fingerprints, so none is lost to a collision.
 *
 * <p>Any number of threads may read while none adds.
 */
public final class StateStore {
  /** No such state; also the parent of the first. */
  public static final int ABSENT = -1;

  private static final int CHUNK_BITS = 14;
  private static final int CHUNK_STATES = 1 << CHUNK_BITS;
  private static final int LARGEST_TABLE = 1 << 30;

  private final int length;
  private long[][] states = new long[1][];
  private int[][] parents = new int[1][];
  // Open addressing. A cell's low bits are a state's number plus one, and the rest are of its hash.
  private int[] table = new int[1 << 10];
  private int size;

  /** A store for states of so many {@code long}s. */
  public StateStore(int length) {
    this.length = length;
  }

  public int size() {
    return size;
  }

  int length() {
    return length;
  }

  public int find(long[] state) {
    return numberIn(table[cellFor(state, 0, hash(state, 0))]);
  }

  boolean has(long[] source, int offset, int hash) {
    return table[cellFor(source, offset, hash)] != 0;
  }

  /** Reads the first cell for a hash, and so brings it into the cache. */
  int warmCell(int hash) {
    return table[hash & (table.length - 1)];
  }

  /** The same for the state in that cell. */
  long warmState(int hash) {
    int number = Math.max(0, numberIn(warmCell(hash)));
    return states[number >>> CHUNK_BITS][offsetOf(number)];
  }

  private int numberIn(int cell) {
    return (cell & (table.length - 1)) - 1;
  }

  /** The number of the state at an offset in an array. If it is new, that is the former size. */
  public int add(long[] source, int offset, int parent) {
    return add(source, offset, hash(source, offset), parent);
  }

  int add(long[] source, int offset, int hash, int parent) {
    int cell = cellFor(source, offset, hash);
    if (table[cell] != 0) {
      return numberIn(table[cell]);
    }
    int chunk = size >>> CHUNK_BITS;
    if (size % CHUNK_STATES == 0) {
      addChunk(chunk);
    }
    System.arraycopy(source, offset, states[chunk], offsetOf(size), length);
    parents[chunk][size % CHUNK_STATES] = parent;
    table[cell] = (hash & -table.length) | ++size;
    if (size > table.length / 4 * 3) {
      growTable();
    }
    return size - 1;
  }

  public void read(int number, long[] state) {
    System.arraycopy(states[number >>> CHUNK_BITS], offsetOf(number), state, 0, length);
  }

  /** The numbers of the states from the first to this one. */
  public int[] pathTo(int number) {
    IntList path = new IntArrayList();
    for (int at = number; at != ABSENT; at = parents[at >>> CHUNK_BITS][at % CHUNK_STATES]) {
      path.add(0, at);
    }
    return path.toIntArray();
  }

  private int cellFor(long[] source, int offset, int hash) {
    int mask = table.length - 1;
    int cell = hash & mask;
    while (table[cell] != 0
        && (((table[cell] ^ hash) & ~mask) != 0
            || !isStoredAs(numberIn(table[cell]), source, offset))) {
      cell = (cell + 1) & mask;
    }
    return cell;
  }

  private boolean isStoredAs(int number, long[] source, int offset) {
    long[] chunk = states[number >>> CHUNK_BITS];
    int start = offsetOf(number);
    for (int part = 0; part < length; part++) {
      if (chunk[start + part] != source[offset + part]) {
        return false;
      }
    }
    return true;
  }

  int hash(long[] source, int offset) {
    long hash = 0;
    for (int part = 0; part < length; part++) {
      hash = HashCommon.mix(hash + source[offset + part]);
    }
    return (int) HashCommon.mix(hash);
  }

  private int offsetOf(int number) {
    return (number & (CHUNK_STATES - 1)) * length;
  }

  private void addChunk(int chunk) {
    if (chunk == states.length) {
      states = Arrays.copyOf(states, 2 * chunk);
      parents = Arrays.copyOf(parents, 2 * chunk);
    }
    states[chunk] = new long[CHUNK_STATES * length];
    parents[chunk] = new int[CHUNK_STATES];
  }

  private void growTable() {
    if (table.length == LARGEST_TABLE) {
      throw new OutOfMemoryError("the table of states is full");
    }
    int[] larger = new int[2 * table.length];
    int mask = larger.length - 1;
    for (int number = 0; number < size; number++) {
      int hash = hash(states[number >>> CHUNK_BITS], offsetOf(number));
      int cell = hash & mask;
      while (larger[cell] != 0) {
        cell = (cell + 1) & mask;
      }
      larger[cell] = (hash & ~mask) | (number + 1);
    }
    table = larger;
  }
}
