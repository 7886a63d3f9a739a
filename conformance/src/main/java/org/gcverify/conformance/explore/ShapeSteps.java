package org.gcverify.conformance.explore;

import java.util.List;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.judge.StepJudge;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.symmetry.Renaming;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Collector;

/** Takes and judges the steps of a search that keeps one state for each shape of the heap. */
final class ShapeSteps {
  private static final int LONGEST_PAUSE = 100_000;

  final StateSpace space;
  final Renaming renaming;
  final Forgetting forgetting;

  private final StepJudge judge;
  private final Collector collector;
  private final Action[] actions;
  private boolean hasFailed;
  private long taken;

  ShapeSteps(Design design, List<Property> properties, boolean forgets, StateSpace shared) {
    this.judge = new StepJudge(design, properties);
    this.space = shared.through(judge.subject());
    this.collector = judge.subject().probe().collector();
    this.actions = space.actions();
    this.renaming = judge.subject().probe().renaming().orElseThrow();
    this.forgetting = new Forgetting(collector.machine(), renaming, forgets);
  }

  /**
   * From the shape last entered, in each order of its objects that matters. Returns the number of
   * steps. The listener is called after each that changes anything and passes.
   */
  long takeInEachOrder(int shape, Runnable listener) {
    taken = 0;
    int orders = renaming.otherOrders();
    boolean withProgram = orders > 0 && renaming.ordersMatterToProgram();
    take(true, listener);
    for (int order = 0; order < orders; order++) {
      space.enter(shape);
      renaming.reorder(order);
      space.enterCurrent();
      take(withProgram, listener);
    }
    return taken;
  }

  /** From the state last entered, as it is. */
  void take(boolean withProgram, Runnable listener) {
    forgetting.startHere();
    hasFailed |= withProgram && judge.breaksInvariant();
    judge.startHere();
    Subject.StepVisitor visitor = (action, operand) -> conclude(listener);
    boolean allFinished =
        withProgram ? space.forEachStep(visitor) : space.forEachCollectorStep(visitor);
    hasFailed |= !allFinished;
    forgetting.lookAway();
  }

  /** Whether any step so far has. */
  boolean hasFailed() {
    return hasFailed || forgetting.wasWrong();
  }

  boolean isPaused() {
    return renaming.isPaused() || !collector.isObservable();
  }

  private void conclude(Runnable listener) {
    taken++;
    if (space.stepWrote() || judge.programHasActed()) {
      hasFailed |= !finishPause();
      forgetting.lookAway();
      hasFailed |= judge.isHarmed() || space.wasTooWide();
      judge.startAgain();
      if (!hasFailed) {
        forgetting.clear();
        listener.run();
      }
    }
    forgetting.watch();
  }

  /** Returns false if anything fails within it. */
  private boolean finishPause() {
    for (int steps = 0; isPaused(); steps++) {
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
