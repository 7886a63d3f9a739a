package org.gcverify.conformance.explore;

import java.util.ArrayList;
import java.util.List;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.judge.StepJudge;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.symmetry.Renaming;
import org.gcverify.impl.machine.Action;

/**
 * Keeps one state for each shape of the heap. See {@link Renaming}. Any failure ends the search.
 */
final class RenamingWorker extends Worker {
  private final StepJudge judge;
  private final Renaming renaming;
  private boolean hasFailed;

  private RenamingWorker(StateSpace shared, StepJudge judge) {
    super(shared.through(judge.subject()));
    this.judge = judge;
    this.renaming = judge.subject().probe().renaming().orElseThrow();
  }

  /** Workers on one new store. */
  static List<Worker> team(Design design, List<Property> properties, int size) {
    StateSpace shared = new StateSpace(new Subject(design, List.of()));
    List<Worker> workers = new ArrayList<>();
    while (workers.size() < size) {
      workers.add(new RenamingWorker(shared, new StepJudge(design, properties)));
    }
    return workers;
  }

  @Override
  void expand(int state, Tally findings) {
    hasFailed = judge.breaksInvariant();
    judge.startHere();
    boolean allFinished = space.forEachStep(this);
    for (int distance = 1; distance < renaming.ahead(); distance++) {
      space.enter(state);
      renaming.bringForward(distance);
      judge.startHere();
      allFinished &= space.forEachCollectorStepFromHere(this);
    }
    if (hasFailed || !allFinished) {
      findings.decisive = state;
    }
  }

  @Override
  public void visit(Action action, int operand) {
    if (judge.stepDidHarm()) {
      hasFailed = true;
      return;
    }
    if (space.stepWrote()) {
      renaming.canonize();
    }
    keepSuccessor();
  }
}
