package org.gcverify.conformance.explore;

import java.util.Arrays;

/** Some of the states that one worker has met lately, few enough to stay in the cache. */
final class Recent {
  private final int mask;
  private final int length;
  private final long[] states;

  /** It starts with the store's first state. The capacity is a power of two. */
  Recent(StateStore store, int capacity) {
    this.mask = capacity - 1;
    this.length = store.length();
    this.states = new long[capacity * length];
    long[] first = new long[length];
    store.read(0, first);
    Arrays.setAll(states, index -> first[index % length]);
  }

  /** Takes in a state. Returns zero only if it has been met before. */
  long meet(long[] state, int hash) {
    int entry = (hash & mask) * length;
    long difference = 0;
    for (int part = 0; part != length; part++) {
      difference |= states[entry + part] ^ state[part];
      states[entry + part] = state[part];
    }
    return difference;
  }
}
