package org.gcverify.conformance.explore;

import java.util.ArrayList;
import java.util.List;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.judge.StepJudge;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.symmetry.Renaming;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Collector;

/**
 * Keeps one state for each shape of the heap. See {@link Renaming}. Any failure ends the search.
 */
final class RenamingWorker extends Worker {
  private static final int LONGEST_PAUSE = 100_000;
  private static final int RECENT = 1 << 10;

  private final StepJudge judge;
  private final Collector collector;
  private final Action[] actions;
  private final Renaming renaming;
  private final Forgetting forgetting;
  private final Recent unrenamed;
  private boolean hasFailed;

  private RenamingWorker(StateSpace shared, StepJudge judge, boolean forgets) {
    super(shared.through(judge.subject()));
    this.judge = judge;
    this.collector = judge.subject().probe().collector();
    this.actions = judge.subject().actions().toArray(Action[]::new);
    this.renaming = judge.subject().probe().renaming().orElseThrow();
    this.forgetting = new Forgetting(collector.machine(), renaming, forgets);
    this.unrenamed = new Recent(shared.store(), RECENT);
  }

  /** Workers on one new store. */
  static List<Worker> team(Design design, List<Property> properties, boolean forgets, int size) {
    Subject first = new Subject(design, List.of());
    first.probe().renaming().orElseThrow().canonize();
    StateSpace shared = new StateSpace(first);
    List<Worker> workers = new ArrayList<>();
    while (workers.size() < size) {
      workers.add(new RenamingWorker(shared, new StepJudge(design, properties), forgets));
    }
    return workers;
  }

  @Override
  void expand(int state, Tally findings) {
    int orders = renaming.otherOrders();
    boolean withProgram = orders > 0 && renaming.ordersMatterToProgram();
    tryFromHere(true);
    for (int order = 0; order < orders; order++) {
      space.enter(state);
      renaming.reorder(order);
      space.enterCurrent();
      tryFromHere(withProgram);
    }
    findings.forgot = forgetting.hasForgotten();
    if (hasFailed || forgetting.wasWrong()) {
      findings.decisive = state;
      findings.forgotTooMuch = forgetting.wasWrong();
    }
  }

  private void tryFromHere(boolean withProgram) {
    forgetting.startHere();
    hasFailed |= withProgram && judge.breaksInvariant();
    judge.startHere();
    boolean allFinished = withProgram ? space.forEachStep(this) : space.forEachCollectorStep(this);
    hasFailed |= !allFinished;
    forgetting.lookAway();
  }

  @Override
  public void visit(Action action, int operand) {
    countStep();
    if (space.stepWrote() || judge.programHasActed()) {
      hasFailed |= !finishPause();
      forgetting.lookAway();
      hasFailed |= judge.isHarmed() || space.wasTooWide();
      judge.startAgain();
      if (!hasFailed) {
        forgetting.clear();
        keepShape();
      }
    }
    forgetting.watch();
  }

  private void keepShape() {
    long[] successor = space.packIfWritten();
    if (successor != null && unrenamed.meet(successor, space.store().hash(successor, 0)) != 0) {
      renaming.canonize();
      keepSuccessor();
    }
  }

  /** Returns false if anything fails within it. */
  private boolean finishPause() {
    for (int steps = 0; renaming.isPaused() || !collector.isObservable(); steps++) {
      if (steps == LONGEST_PAUSE
          || judge.isHarmed()
          || judge.breaksInvariant()
          || !takeOnlyStep()) {
        return false;
      }
    }
    return true;
  }

  /** Returns false if there is none, or a choice. */
  private boolean takeOnlyStep() {
    Action only = null;
    for (Action action : actions) {
      int operand = action.first();
      if (operand != Action.NONE) {
        if (only != null || action.after(operand) != Action.NONE) {
          return false;
        }
        only = action;
      }
    }
    if (only != null) {
      only.run(only.first());
    }
    return only != null;
  }
}
