package org.gcverify.conformance.explore;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.gcverify.common.result.Limits;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.explorer.BreadthFirst;
import org.gcverify.explorer.Counterexample;
import org.gcverify.explorer.Findings;
import org.gcverify.explorer.StateStore;
import org.gcverify.explorer.sampling.Walk;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.Memory;

/** A {@link Narrowing} of a subject, for a breadth-first search. */
final class NarrowedSystem extends SubjectSystem {
  private final Heap heap;
  private final Narrowing narrowing;
  private final BitSet inUse = new BitSet();
  private BooleanSupplier isNeedless = () -> false;
  private int mostStates;
  private boolean isFull;
  private boolean isCalledOff;

  /** It starts in the subject's current state. */
  NarrowedSystem(Subject subject, Narrowing narrowing) {
    super(subject);
    this.heap = subject.probe().machine().heap();
    this.narrowing = narrowing;
  }

  /** If it finds a violation among about so many states, it takes a walk from its start there. */
  void search(int most, BooleanSupplier needless, Walk walk) {
    mostStates = most;
    isNeedless = needless;
    Findings found = new BreadthFirst(Integer.MAX_VALUE).run(List.of(this), Limits.none(1));
    if (found.cutOff().isPresent()) {
      throw new OutOfMemoryError();
    }
    found.counterexample().ifPresent(run -> follow(run, walk));
  }

  @Override
  public void expect(StateStore store, int from, int to) {
    isFull = store.size() >= mostStates;
    isCalledOff = isNeedless.getAsBoolean();
  }

  @Override
  public Judgement judge() {
    return isCalledOff ? Judgement.SUFFICES : super.judge();
  }

  @Override
  public boolean isPruned() {
    return isFull || super.isPruned();
  }

  @Override
  public boolean forEachStep(Steps steps) {
    inUse.clear();
    for (int block = heap.firstBlock(); block != Memory.NULL; block = heap.blockAfter(block)) {
      inUse.set(block, heap.isInUse(block));
    }
    return forEachStep(steps, narrowing::hasAction);
  }

  @Override
  protected boolean follows(Action action, int operand) {
    return !narrowing.forbids(action, block -> heap.isInUse(block) && !inUse.get(block));
  }

  private void follow(Counterexample run, Walk walk) {
    restart();
    for (Counterexample.Step step : run.steps()) {
      Subject.Step first =
          subject.firstStep(action -> step.target().equals(LongList.of(state()))).orElseThrow();
      first.action().run(first.operand());
      walk.take(subject.actions().indexOf(first.action()), first.operand());
    }
    if (run.endsInFault()) {
      walk.endInFault();
    }
  }
}
