package org.gcverify.conformance.explore;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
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
  private Runnable afterStep = this::keepShape;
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
  static List<RenamingWorker> team(
      Design design, List<Property> properties, boolean forgets, int size) {
    Subject first = new Subject(design, List.of());
    first.probe().renaming().orElseThrow().canonize();
    StateSpace shared = new StateSpace(first);
    List<RenamingWorker> workers = new ArrayList<>();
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

  /**
   * Whether a state of the Java passes, and each of its steps leads to a shape that a step from its
   * own shape does. Call it once the search is complete.
   */
  boolean covers(int[] image) {
    space.subject().restore(image);
    if (isPaused()) {
      return true;
    }
    space.enterCurrent();
    IntSet reached = new IntOpenHashSet();
    afterStep = () -> reached.add(currentShape());
    tryFromHere(true);
    forgetting.clear();
    int shape = currentShape();
    if (shape == StateStore.ABSENT) {
      return false;
    }
    reached.remove(shape);
    afterStep = () -> reached.remove(currentShape());
    Tally findings = new Tally();
    space.enter(shape);
    expand(shape, findings);
    return reached.isEmpty() && findings.decisive == StateStore.ABSENT;
  }

  private int currentShape() {
    renaming.canonize();
    return space.store().find(space.packCurrent());
  }

  private boolean isPaused() {
    return renaming.isPaused() || !collector.isObservable();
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
        afterStep.run();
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
