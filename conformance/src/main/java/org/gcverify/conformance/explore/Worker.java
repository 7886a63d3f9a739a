package org.gcverify.conformance.explore;

/**
 * Judges and expands a slice of the frontier. It only reads the store, and keeps the successors
 * that it does not find there until {@link #storeSuccessors}.
 */
abstract class Worker {
  final StateSpace space;
  private final Batch successors;
  private final Tally found = new Tally();
  private int current;
  private int end;

  Worker(StateSpace space) {
    this.space = space;
    this.successors = new Batch(space.store());
  }

  /** Judges the state that has been entered, and visits its steps. */
  abstract void expand(int state, Tally findings);

  /** Expands each state of a slice, up to the first that ends the search. */
  final void expand(int from, int to, int stored) {
    successors.trust(stored);
    end = to;
    for (current = from; current < to && found.decisive == StateStore.ABSENT; current++) {
      space.enter(current);
      expand(current, found);
    }
    successors.sift();
  }

  final int endOfSlice() {
    return end;
  }

  final void countSteps(long steps) {
    found.transitions += steps;
  }

  /** Keeps the state after the step just taken. */
  final void keepSuccessor() {
    long[] successor = space.packIfWritten();
    if (successor != null) {
      keep(successor);
    }
  }

  final void keep(long[] successor) {
    successors.offer(successor, current);
  }

  final void storeSuccessors() {
    successors.commit();
  }

  /** Adds this slice's findings to the tally, once its successors are stored. */
  final void report(Tally tally) {
    tally.states = space.store().size();
    tally.transitions += found.transitions;
    found.transitions = 0;
    tally.decisive = found.decisive;
    tally.threw = found.threw;
    tally.forgot |= found.forgot;
    tally.forgotTooMuch = found.forgotTooMuch;
    tally.lesser = tally.lesser == StateStore.ABSENT ? found.lesser : tally.lesser;
    tally.lostTrack |= found.lostTrack;
  }
}
