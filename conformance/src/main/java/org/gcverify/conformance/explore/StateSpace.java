package org.gcverify.conformance.explore;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.result.Trace;
import org.gcverify.conformance.tla.State;
import org.gcverify.impl.machine.Actor;
import org.jspecify.annotations.Nullable;

/** One thread's access to a {@link StateStore}, through a {@link Subject} of its own. */
public final class StateSpace {
  private final Subject subject;
  private final StateCodec codec;
  private final StateStore store;
  private final int[] image;
  private final int[] scratch;
  private final long[] packed;

  /** A new store that holds the subject's current state, as number 0. */
  public StateSpace(Subject subject) {
    this(subject, new StateStore(new StateCodec(subject.widths()).length()));
    store.add(packCurrent(), 0, StateStore.ABSENT);
  }

  StateSpace(Subject subject, StateStore store) {
    this.subject = subject;
    this.codec = new StateCodec(subject.widths());
    this.store = store;
    this.image = subject.image();
    this.scratch = subject.image();
    this.packed = new long[codec.length()];
  }

  public Subject subject() {
    return subject;
  }

  public StateStore store() {
    return store;
  }

  /** Puts the subject into a stored state. */
  public void enter(int number) {
    store.read(number, packed);
    codec.unpack(packed, image);
    subject.restore(image);
  }

  /** Tries each step from the state last entered. */
  public void forEachStep(Subject.StepVisitor visitor) {
    subject.forEachStep(image, visitor);
  }

  /**
   * Gives the thread and the next state of each step that changes a state. The store must be
   * complete.
   */
  void forEachMove(int number, ObjIntConsumer<Actor> visitor) {
    enter(number);
    forEachStep(
        (action, operand) -> {
          long[] successor = packIfChanged();
          if (successor != null) {
            visitor.accept(action.actor(), store.find(successor));
          }
        });
  }

  /** The subject's current state, in a buffer that the next call overwrites. */
  public long[] packCurrent() {
    subject.save(scratch);
    codec.pack(scratch, packed);
    return packed;
  }

  /** As {@link #packCurrent}, but null if the subject is in the state last entered. */
  long @Nullable [] packIfChanged() {
    subject.save(scratch);
    if (Arrays.equals(scratch, image)) {
      return null;
    }
    codec.pack(scratch, packed);
    return packed;
  }

  /** The run by which a state was first found. Leaves the subject in that state. */
  public Trace traceTo(int number) {
    return traceThrough(store.pathTo(number), Trace.FINITE);
  }

  Trace traceThrough(int[] path, int loopStart) {
    enter(path[0]);
    State initial = subject.probe().state();
    List<Trace.Step> steps = new ArrayList<>();
    for (int index = 1; index < path.length; index++) {
      int next = path[index];
      steps.add(subject.narrateFirst(action -> store.find(packCurrent()) == next).orElseThrow());
    }
    return new Trace(subject.threadNames(), initial, steps, loopStart);
  }
}
