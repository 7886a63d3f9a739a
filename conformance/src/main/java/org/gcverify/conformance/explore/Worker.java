package org.gcverify.conformance.explore;

import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.judge.Judge;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.impl.machine.Action;

/**
 * Judges and expands a slice of the frontier. It only reads the store, and keeps the successors
 * that it does not find there until {@link #commit}.
 */
final class Worker implements Subject.StepVisitor {
  private final StateSpace space;
  private final Property.Kind gravest;
  private final Batch successors;
  private int current;

  private long transitions;
  private int decisive = StateStore.ABSENT;
  private int lesser = StateStore.ABSENT;
  private boolean lostTrack;

  /** A violation of the gravest kind that is checked ends the search; a lesser one does not. */
  Worker(StateSpace space, Property.Kind gravest) {
    this.space = space;
    this.gravest = gravest;
    this.successors = new Batch(space.store());
  }

  void expand(int from, int to) {
    Judge judge = space.subject().judge();
    for (current = from; current < to; current++) {
      space.enter(current);
      Property violated = judge.violation();
      if (violated != null && violated.kind() == gravest) {
        decisive = current;
        break;
      }
      if (violated != null && lesser == StateStore.ABSENT) {
        lesser = current;
      }
      if (judge.lostTrack()) {
        lostTrack = true;
      } else {
        space.forEachStep(this);
      }
    }
    successors.sift();
  }

  @Override
  public void visit(Action action, int operand) {
    transitions++;
    long[] successor = space.packIfChanged();
    if (successor != null) {
      successors.offer(successor, current);
    }
  }

  /** Adds this slice's successors to the store and its findings to the tally. */
  void commit(Tally tally) {
    successors.commit();
    tally.states = space.store().size();
    tally.transitions += transitions;
    transitions = 0;
    tally.decisive = decisive;
    tally.lesser = tally.lesser == StateStore.ABSENT ? lesser : tally.lesser;
    tally.lostTrack |= lostTrack;
  }
}
