package org.gcverify.conformance.explore;

import java.util.Arrays;

/**
 * Successors that await a look at the store. Each look misses the cache twice. Made for many states
 * together, those waits overlap. Most need none, since neighbours in the frontier share successors.
 */
final class Batch {
  private static final int GROUP = 128;
  private static final int RECENT = 1 << 13;

  private final StateStore store;
  private final int length;
  private final int[] hashes = new int[GROUP];
  private final int[] candidates = new int[GROUP];
  // Each of these is in the store, or has been offered before.
  private final long[] recent;
  private long[] states;
  private int[] parents = new int[2 * GROUP];
  // Those before this have been sifted.
  private int absent;
  private int size;

  @SuppressWarnings(
      "UnusedVariable") // It keeps the compiler from dropping the reads that warm the cache.
  private long sink;

  Batch(StateStore store) {
    this.store = store;
    this.length = store.length();
    this.states = new long[parents.length * length];
    this.recent = new long[RECENT * length];
    long[] first = new long[length];
    store.read(0, first);
    Arrays.setAll(recent, index -> first[index % length]);
  }

  void offer(long[] state, int parent) {
    int hash = store.hash(state, 0);
    int entry = (hash & (RECENT - 1)) * length;
    long difference = 0;
    for (int part = 0; part != length; part++) {
      difference |= recent[entry + part] ^ state[part];
    }
    if (difference == 0) {
      return;
    }
    for (int part = 0; part != length; part++) {
      recent[entry + part] = state[part];
      states[size * length + part] = state[part];
    }
    hashes[size - absent] = hash;
    parents[size++] = parent;
    if (size - absent == GROUP) {
      sift();
    }
  }

  /** Drops nearly all that the store has. It only reads the store. */
  void sift() {
    int first = absent;
    warm(size - first);
    for (int index = 0; index < size - first; index++) {
      candidates[index] = store.candidateFor(hashes[index]);
    }
    for (int index = 0; index < size - first; index++) {
      sink += store.warmState(Math.max(0, candidates[index]));
    }
    for (int index = first; index < size; index++) {
      int candidate = candidates[index - first];
      // One that is stored behind a false candidate is rare, and is dropped when it is added.
      if (candidate == StateStore.ABSENT || !store.isStoredAs(candidate, states, index * length)) {
        for (int part = 0; part != length; part++) {
          states[absent * length + part] = states[index * length + part];
        }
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
      for (int index = first; index < end; index++) {
        hashes[index - first] = store.hash(states, index * length);
      }
      warm(end - first);
      for (int index = first; index < end; index++) {
        store.add(states, index * length, hashes[index - first], parents[index]);
      }
    }
    size = 0;
    absent = 0;
  }

  private void warm(int count) {
    for (int index = 0; index < count; index++) {
      sink += store.warmCell(hashes[index]);
    }
  }
}
