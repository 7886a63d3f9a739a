package org.gcverify.conformance.explore;

import java.util.ArrayList;
import java.util.List;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.symmetry.Renaming;

/**
 * Keeps one state for each shape of the heap. See {@link Renaming}. Any failure ends the search.
 */
final class RenamingWorker extends Worker {
  private static final int RECENT = 1 << 10;

  final ShapeSteps steps;

  private final Recent unrenamed;

  private RenamingWorker(ShapeSteps steps) {
    super(steps.space);
    this.steps = steps;
    this.unrenamed = new Recent(space.store(), RECENT);
  }

  /** Workers on one new store. */
  static List<RenamingWorker> team(
      Design design, List<Property> properties, boolean forgets, int size) {
    Subject first = new Subject(design, List.of());
    first.probe().renaming().orElseThrow().canonize();
    StateSpace shared = new StateSpace(first);
    List<RenamingWorker> workers = new ArrayList<>();
    while (workers.size() < size) {
      workers.add(new RenamingWorker(new ShapeSteps(design, properties, forgets, shared)));
    }
    return workers;
  }

  @Override
  void expand(int state, Slice slice) {
    space.enter(state);
    Tally findings = slice.found();
    countSteps(steps.takeInEachOrder(state, this::keepShape));
    findings.forgot = steps.forgetting.hasForgotten();
    if (steps.hasFailed()) {
      findings.decisive = state;
      findings.forgotTooMuch = steps.forgetting.wasWrong();
    }
  }

  private void keepShape() {
    long[] successor = space.packIfWritten();
    if (successor != null && unrenamed.meet(successor, space.store().hash(successor, 0)) != 0) {
      steps.renaming.canonize();
      keepSuccessor();
    }
  }
}
