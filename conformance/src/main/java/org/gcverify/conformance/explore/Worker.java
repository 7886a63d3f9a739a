package org.gcverify.conformance.explore;

import org.gcverify.conformance.judge.Subject;

/**
 * Judges and expands a slice of the frontier. It only reads the store, and keeps the successors
 * that it does not find there until {@link #commit}.
 */
abstract class Worker implements Subject.StepVisitor {
  final StateSpace space;
  private final Batch successors;
  private final Tally found = new Tally();
  private int current;

  Worker(StateSpace space) {
    this.space = space;
    this.successors = new Batch(space.store());
  }

  /** Judges the state that has been entered, and visits its steps. */
  abstract void expand(int state, Tally findings);

  /** Expands each state of a slice, up to the first that ends the search. */
  final void expand(int from, int to) {
    for (current = from; current < to && found.decisive == StateStore.ABSENT; current++) {
      space.enter(current);
      expand(current, found);
    }
    successors.sift();
  }

  /** Counts the step just taken, and keeps the state after it. */
  final void keepSuccessor() {
    found.transitions++;
    long[] successor = space.packIfWritten();
    if (successor != null) {
      successors.offer(successor, current);
    }
  }

  /** Adds this slice's successors to the store and its findings to the tally. */
  final void commit(Tally tally) {
    successors.commit();
    tally.states = space.store().size();
    tally.transitions += found.transitions;
    found.transitions = 0;
    tally.decisive = found.decisive;
    tally.threw = found.threw;
    tally.lesser = tally.lesser == StateStore.ABSENT ? found.lesser : tally.lesser;
    tally.lostTrack |= found.lostTrack;
  }
}
