package org.gcverify.conformance.explore;

import org.gcverify.common.result.Property;
import org.gcverify.conformance.judge.Judge;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.impl.machine.Action;
import org.jspecify.annotations.Nullable;

/** Takes the steps that the Java has, and no others. */
final class ExactWorker extends Worker implements Subject.StepVisitor {
  private final Property.Kind gravest;
  private final @Nullable StepCache cache;

  /** A violation of the gravest kind that is checked ends the search; a lesser one does not. */
  ExactWorker(StateSpace space, Property.Kind gravest) {
    super(space);
    this.gravest = gravest;
    this.cache =
        !space.isReduced() && StepCache.suits(space.subject()) ? new StepCache(this) : null;
  }

  @Override
  void expand(int state, Slice slice) {
    if (cache == null) {
      space.enter(state);
    } else {
      cache.enter(state, slice.to());
    }
    Tally findings = slice.found();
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
    } else if (!(cache == null ? space.forEachStep(this) : cache.forEachStep(state))) {
      findings.decisive = state;
      findings.threw = true;
    }
  }

  @Override
  public void visit(Action action, int operand) {
    countSteps(1);
    keepSuccessor();
  }
}
