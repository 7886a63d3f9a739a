package org.gcverify.conformance.explore;

import java.util.Arrays;

/**
 * Successors that await a look at the store. Each look misses the cache twice. Made for many states
 * together, those waits overlap.
 */
final class Batch {
  private static final int GROUP = 128;

  private final StateStore store;
  private final int length;
  private final int[] hashes = new int[GROUP];
  private long[] states;
  private int[] parents = new int[2 * GROUP];
  // Those before this are known not to be in the store.
  private int absent;
  private int size;

  @SuppressWarnings(
      "UnusedVariable") // It keeps the compiler from dropping the reads that warm the cache.
  private long sink;

  Batch(StateStore store) {
    this.store = store;
    this.length = store.length();
    this.states = new long[parents.length * length];
  }

  void offer(long[] state, int parent) {
    for (int part = 0; part < length; part++) {
      states[size * length + part] = state[part];
    }
    parents[size++] = parent;
    if (size - absent == GROUP) {
      sift();
    }
  }

  /** Drops those that the store has. It only reads the store. */
  void sift() {
    int first = absent;
    warm(first, size);
    for (int index = first; index < size; index++) {
      sink += store.warmState(hashes[index - first]);
    }
    for (int index = first; index < size; index++) {
      if (!store.has(states, index * length, hashes[index - first])) {
        System.arraycopy(states, index * length, states, absent * length, length);
        parents[absent++] = parents[index];
      }
    }
    size = absent;
    if (size + GROUP > parents.length) {
      parents = Arrays.copyOf(parents, 2 * parents.length);
      states = Arrays.copyOf(states, 2 * states.length);
    }
  }

  /** Adds the rest to the store, in order. */
  void commit() {
    for (int first = 0; first < size; first += GROUP) {
      int end = Math.min(size, first + GROUP);
      warm(first, end);
      for (int index = first; index < end; index++) {
        store.add(states, index * length, hashes[index - first], parents[index]);
      }
    }
    size = 0;
    absent = 0;
  }

  private void warm(int from, int to) {
    for (int index = from; index < to; index++) {
      hashes[index - from] = store.hash(states, index * length);
    }
    for (int index = 0; index < to - from; index++) {
      sink += store.warmCell(hashes[index]);
    }
  }
}
