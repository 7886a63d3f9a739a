package org.gcverify.conformance.explore;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.BitSet;
import org.gcverify.conformance.judge.SearchShadow;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.memory.Memory;
import org.jspecify.annotations.Nullable;

/**
 * Spares a worker the steps that it has as good as taken. An action reads a few words of many, and
 * does the same in every state that agrees on those. So it is watched once, and its writes are then
 * made in the packed state, as in LTSmin's cache of transitions. No state and no step is left out.
 *
 * <p>The effect of an action is its number of steps, and for each that writes anything: its
 * operation on the shadow graph, and for each part of the state the bits it keeps and those it
 * sets.
 */
final class StepCache implements Memory.Watcher, Subject.StepVisitor {
  private final ExactWorker worker;
  private final StateSpace space;
  private final StateCodec codec;
  private final Memory memory;
  private final @Nullable SearchShadow shadow;
  private final Action[] actions;
  private final Decisions[] decisions;
  private final long[] successor;
  private final StateCodec.Place lowHalf;
  private final StateCodec.Place highHalf;

  // Of the states that have been looked up ahead: their words, and for each action its effects.
  private final int[][] ahead;
  private final int[][] foundAhead;
  private int firstAhead;
  private int endAhead;

  // Of the action that is being watched.
  private final IntArrayList reads = new IntArrayList();
  private final BitSet wasRead = new BitSet();
  private final LongArrayList effect = new LongArrayList();
  private final long[] written;
  private boolean isRegular;

  StepCache(ExactWorker worker) {
    this.worker = worker;
    this.space = worker.space;
    this.codec = space.codec();
    this.memory = space.subject().probe().machine().memory();
    this.shadow = space.subject().shadow();
    this.actions = space.actions();
    this.decisions = new Decisions[actions.length];
    Arrays.setAll(decisions, unused -> new Decisions(memory));
    this.successor = new long[codec.length()];
    this.lowHalf = codec.placeOf(shadow == null ? 0 : memory.size() + SearchShadow.LOW);
    this.highHalf = codec.placeOf(shadow == null ? 0 : memory.size() + SearchShadow.HIGH);
    this.ahead = new int[Decisions.MOST_TOGETHER][space.image().length];
    this.foundAhead = new int[actions.length][ahead.length];
    this.written = new long[codec.length()];
  }

  /** A multiprocessor's judge reads too much, and so does a shadow graph that is spelt out. */
  static boolean suits(Subject subject) {
    SearchShadow shadow = subject.shadow();
    return subject.probe().threads().isEmpty() && (shadow == null || shadow.isPacked());
  }

  /** Enters a state, and may look ahead up to an end. Numbers must grow from call to call. */
  void enter(int state, int end) {
    if (state >= endAhead) {
      lookAhead(state, Math.min(end, state + ahead.length));
    }
    space.enter(state, ahead[state - firstAhead]);
  }

  /** Gives the worker each step from the state just entered. Returns false if one threw. */
  boolean forEachStep(int state) {
    long graph = shadow == null ? 0 : shadow.packed();
    boolean allFinished = true;
    for (int index = 0; index < actions.length; index++) {
      int found = foundAhead[index][state - firstAhead];
      if (found == Decisions.NO_STEP) {
        continue;
      }
      Decisions known = decisions[index];
      if (found == Decisions.UNKNOWN) {
        // It may have been learnt since.
        found = known.find(space.image());
      }
      if (found == Decisions.UNKNOWN || !repeat(known.effects(), found, graph)) {
        space.rewind();
        boolean isNew = found == Decisions.UNKNOWN && known.isLearning();
        allFinished &=
            isNew ? learn(actions[index], known) : space.forEachOperand(actions[index], worker);
      }
    }
    return allFinished;
  }

  private void lookAhead(int from, int to) {
    firstAhead = from;
    endAhead = to;
    for (int state = from; state < to; state++) {
      space.store().read(state, successor);
      codec.unpack(successor, ahead[state - from]);
    }
    for (int index = 0; index < actions.length; index++) {
      decisions[index].findEach(ahead, to - from, foundAhead[index]);
    }
  }

  /**
   * Returns false if the shadow graph has yet to see an operation. What is offered twice is
   * dropped.
   */
  private boolean repeat(long[] effects, int start, long graph) {
    long[] entered = space.entered();
    int at = start + 2;
    for (long left = effects[start + 1]; left > 0; left--) {
      int operation = (int) effects[at++];
      for (int part = 0; part != successor.length; part++, at += 2) {
        successor[part] = (entered[part] & effects[at]) | effects[at + 1];
      }
      if (operation != SearchShadow.NO_OPERATION && !operate(operation, graph)) {
        return false;
      }
      if (differsFrom(entered)) {
        worker.keep(successor);
      }
    }
    worker.countSteps(effects[start]);
    return true;
  }

  private boolean differsFrom(long[] state) {
    long difference = 0;
    for (int part = 0; part != successor.length; part++) {
      difference |= successor[part] ^ state[part];
    }
    return difference != 0;
  }

  private boolean operate(int operation, long graph) {
    long after = shadow == null ? SearchShadow.UNKNOWN : shadow.recall(graph, operation);
    lowHalf.add(successor, SearchShadow.lowOf(after) - SearchShadow.lowOf(graph));
    highHalf.add(successor, SearchShadow.highOf(after) - SearchShadow.highOf(graph));
    return after != SearchShadow.UNKNOWN;
  }

  private boolean learn(Action action, Decisions known) {
    reads.clear();
    wasRead.clear();
    effect.size(0);
    effect.size(2);
    Arrays.fill(written, 0);
    takeOperation();
    isRegular = true;
    memory.reportTo(this);
    boolean finished = space.forEachOperand(action, this);
    memory.reportTo(null);
    // A write that no step accounts for is a guard's.
    if (finished && isRegular && !hasWritten()) {
      known.add(reads, space.image(), effect);
    } else {
      known.giveUp();
    }
    return finished;
  }

  @Override
  public void visit(Action action, int operand) {
    isRegular &= !space.wasTooWide();
    worker.visit(action, operand);
    effect.set(0, effect.getLong(0) + 1);
    int operation = takeOperation();
    isRegular &= operation != SearchShadow.SEVERAL_OPERATIONS;
    if (hasWritten() || operation != SearchShadow.NO_OPERATION) {
      effect.set(1, effect.getLong(1) + 1);
      effect.add(operation);
      for (int part = 0; part < written.length; part++) {
        effect.add(~written[part]);
        effect.add(space.journaled()[part] & written[part]);
        written[part] = 0;
      }
    }
  }

  private int takeOperation() {
    return shadow == null ? SearchShadow.NO_OPERATION : shadow.takeOperation();
  }

  private boolean hasWritten() {
    return Arrays.stream(written).anyMatch(bits -> bits != 0);
  }

  @Override
  public void reading(int address) {
    // Past the end, a word is zero or an exception in every state; an image has the shadow there.
    if (address < memory.size() && !wasRead.get(address)) {
      wasRead.set(address);
      reads.add(address);
    }
  }

  @Override
  public void writing(int address) {
    written[codec.partOf(address)] |= codec.maskOf(address);
  }
}
