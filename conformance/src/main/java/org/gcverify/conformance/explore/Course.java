package org.gcverify.conformance.explore;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Trace;
import org.gcverify.common.tla.State;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.judge.Thrown;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Actor;
import org.jspecify.annotations.Nullable;

/**
 * One run at a time from the first state, judged after each step. It keeps no state but its last.
 */
final class Course {
  /**
   * A run that ends in a violation; for {@link Property#NO_EXCEPTION}, where a step would throw.
   *
   * @param moves each has the index of an action, above its operand
   */
  record Failure(Property violated, LongList moves) {}

  final Subject subject;

  /** For each thread, the indexes of its actions. */
  final int[][] actionsOf;

  private final Action[] actions;
  private final BitSet owed = new BitSet();
  private final int[] start;
  private final Property.Kind gravest;
  private final LongArrayList moves = new LongArrayList();
  private @Nullable Failure failure;
  private boolean isOver;

  Course(Design design, List<Property> properties) {
    this.subject = new Subject(design, properties);
    this.actions = subject.actions().toArray(Action[]::new);
    this.actionsOf = subject.actors().stream().map(this::indexesOf).toArray(int[][]::new);
    this.start = subject.image();
    this.gravest = Explorer.gravestOf(properties);
    subject.probe().duties().stream()
        .flatMap(duty -> duty.steps().stream())
        .mapToInt(subject.actions()::indexOf)
        .forEach(owed::set);
  }

  static int actionOf(long move) {
    return (int) (move >>> Integer.SIZE);
  }

  static int operandOf(long move) {
    return (int) move;
  }

  Action action(int index) {
    return actions[index];
  }

  /** Whether a fair run cannot put it off for ever. */
  boolean isOwed(int action) {
    return owed.get(action);
  }

  private int[] indexesOf(Actor thread) {
    return IntStream.range(0, actions.length)
        .filter(index -> actions[index].actor().equals(thread))
        .toArray();
  }

  void restart() {
    subject.restore(start);
    moves.clear();
    failure = null;
    isOver = false;
    judge();
  }

  int length() {
    return moves.size();
  }

  /** A lesser violation does not end a run, since it may lead to one of the gravest kind. */
  boolean isOver() {
    return isOver;
  }

  boolean isGravest(Property violated) {
    return violated.kind().compareTo(gravest) <= 0;
  }

  /** The first violation of the gravest kind that the run has met. */
  @Nullable Failure failure() {
    return failure;
  }

  /** The least enabled operand above the given one, which may be {@link Action#NONE}. */
  int operandAfter(int action, int operand) {
    try {
      return operand == Action.NONE ? actions[action].first() : actions[action].after(operand);
    } catch (RuntimeException | Error thrown) {
      endWith(thrown);
      return Action.NONE;
    }
  }

  void take(int action, int operand) {
    if (isOver) {
      return;
    }
    try {
      actions[action].run(operand);
    } catch (RuntimeException | Error thrown) {
      endWith(thrown);
      return;
    }
    moves.add((long) action << Integer.SIZE | operand);
    judge();
  }

  private void endWith(Throwable thrown) {
    Thrown.ofStep(thrown);
    endInFault();
  }

  /** Some step from here throws. */
  void endInFault() {
    failure = new Failure(Property.NO_EXCEPTION, moves.clone());
    isOver = true;
  }

  private void judge() {
    Property violated = subject.judge().violation();
    if (violated != null
        && (failure == null || violated.kind().compareTo(failure.violated().kind()) < 0)) {
      failure = new Failure(violated, moves.clone());
      isOver = isGravest(violated);
    }
    isOver |= subject.judge().lostTrack();
  }

  /** Puts a failure into words, and leaves the subject in its last state. */
  Trace narrate(Failure found) {
    subject.restore(start);
    State initial = subject.probe().state();
    List<Trace.Step> steps = new ArrayList<>();
    for (long move : found.moves()) {
      steps.add(subject.narrate(actions[actionOf(move)], operandOf(move)));
      // Only a narrated step is checked for a word that outgrows its width.
      if (Property.NO_EXCEPTION.equals(subject.judge().violation())) {
        return new Trace(subject.threadNames(), initial, steps, Trace.FINITE);
      }
    }
    if (found.violated().equals(Property.NO_EXCEPTION)) {
      steps.add(subject.narrateFault().orElseThrow(StateSpace::unrepeatable));
    }
    return new Trace(subject.threadNames(), initial, steps, Trace.FINITE);
  }
}
