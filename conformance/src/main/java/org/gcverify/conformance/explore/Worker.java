package org.gcverify.conformance.explore;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Judges and expands a slice of the frontier. It only reads the store, and leaves in the slice the
 * successors that it does not find there.
 */
abstract class Worker {
  private static final int RECENT = 1 << 13;

  final StateSpace space;
  private final Recent recent;
  private @Nullable Batch successors;
  private long steps;
  private int current;

  Worker(StateSpace space) {
    this.space = space;
    this.recent = new Recent(space.store(), RECENT);
  }

  /** Judges a state of the slice, and visits its steps. */
  abstract void expand(int state, Slice slice);

  /** Expands each state of a slice, up to the first that ends the search. */
  final void expand(Slice slice) {
    Tally found = slice.found();
    successors = slice.successors();
    successors.trust(slice.stored());
    steps = 0;
    for (current = slice.from();
        current < slice.to() && found.decisive == StateStore.ABSENT;
        current++) {
      expand(current, slice);
    }
    slice.successors().sift();
    found.transitions = steps;
  }

  final void countSteps(long more) {
    steps += more;
  }

  /** Keeps the state after the step just taken. */
  final void keepSuccessor() {
    long[] successor = space.packIfWritten();
    if (successor != null) {
      keep(successor);
    }
  }

  final void keep(long[] successor) {
    requireNonNull(successors).offer(successor, current, recent);
  }
}
