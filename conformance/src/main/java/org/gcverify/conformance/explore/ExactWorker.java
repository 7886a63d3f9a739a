package org.gcverify.conformance.explore;

import org.gcverify.common.result.Property;
import org.gcverify.conformance.judge.Judge;
import org.gcverify.impl.machine.Action;

/** Takes the steps that the Java has, and no others. */
final class ExactWorker extends Worker {
  private final Property.Kind gravest;

  /** A violation of the gravest kind that is checked ends the search; a lesser one does not. */
  ExactWorker(StateSpace space, Property.Kind gravest) {
    super(space);
    this.gravest = gravest;
  }

  @Override
  void expand(int state, Tally findings) {
    Judge judge = space.subject().judge();
    Property violated = judge.violation();
    if (violated != null && violated.kind() == gravest) {
      findings.decisive = state;
      return;
    }
    if (violated != null && findings.lesser == StateStore.ABSENT) {
      findings.lesser = state;
    }
    if (judge.lostTrack()) {
      findings.lostTrack = true;
    } else if (!space.forEachStep(this)) {
      findings.decisive = state;
      findings.threw = true;
    }
  }

  @Override
  public void visit(Action action, int operand) {
    countStep();
    keepSuccessor();
  }
}
