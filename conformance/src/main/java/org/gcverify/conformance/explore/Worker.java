package org.gcverify.conformance.explore;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.judge.Judge;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.impl.machine.Action;

/**
 * Judges and expands a slice of the frontier. It only reads the store, and keeps the successors
 * that it does not find there until {@link #commit}.
 */
final class Worker implements Subject.StepVisitor {
  private final StateSpace space;
  private final Property.Kind gravest;
  private final LongArrayList successors = new LongArrayList();
  private final IntArrayList parents = new IntArrayList();
  private int current;

  private long transitions;
  private int decisive = StateStore.ABSENT;
  private int lesser = StateStore.ABSENT;
  private boolean lostTrack;

  /** A violation of the gravest kind that is checked ends the search; a lesser one does not. */
  Worker(StateSpace space, Property.Kind gravest) {
    this.space = space;
    this.gravest = gravest;
  }

  void expand(int from, int to) {
    Judge judge = space.subject().judge();
    for (current = from; current < to; current++) {
      space.enter(current);
      Property violated = judge.violation();
      if (violated != null && violated.kind() == gravest) {
        decisive = current;
        return;
      }
      if (violated != null && lesser == StateStore.ABSENT) {
        lesser = current;
      }
      if (judge.lostTrack()) {
        lostTrack = true;
      } else {
        space.forEachStep(this);
      }
    }
  }

  @Override
  public void visit(Action action, int operand) {
    transitions++;
    long[] successor = space.packIfChanged();
    if (successor != null && space.store().find(successor) == StateStore.ABSENT) {
      for (long part : successor) {
        successors.add(part);
      }
      parents.add(current);
    }
  }

  /** Adds this slice's successors to the store and its findings to the tally. */
  void commit(Tally tally) {
    int length = parents.isEmpty() ? 0 : successors.size() / parents.size();
    for (int index = 0; index < parents.size(); index++) {
      space.store().add(successors.elements(), index * length, parents.getInt(index));
    }
    successors.clear();
    parents.clear();
    tally.states = space.store().size();
    tally.transitions += transitions;
    transitions = 0;
    tally.decisive = decisive;
    tally.lesser = tally.lesser == StateStore.ABSENT ? lesser : tally.lesser;
    tally.lostTrack |= lostTrack;
  }
}
