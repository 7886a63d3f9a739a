package org.gcverify.impl.timed;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gcverify.impl.beats.BeatScheduler;
import org.gcverify.impl.beats.Signature;
import org.gcverify.impl.hierarchical.Hierarchy;
import org.gcverify.impl.hierarchical.Scheduler;
import org.gcverify.impl.hierarchical.Timing;
import org.gcverify.impl.hierarchical.Tracer;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.memory.Register;
import org.gcverify.impl.tracing.Phase;

/** Each step is the action of that name in specs/hierarchical/TimedHierarchical.tla. */
public final class TimedHierarchy extends Clock {
  private final List<Tracer> tracers;
  private final List<Timing> timings;
  private final Timing program;
  private final boolean servesProgram;
  private final int heaplets;
  private final Register last;

  /**
   * The first quotas are the heaplets', in order.
   *
   * @param timings of the collectors that run
   */
  public TimedHierarchy(
      Hierarchy hierarchy,
      BeatScheduler scheduler,
      List<Quota> quotas,
      List<Timing> timings,
      Timing program) {
    super(
        hierarchy,
        scheduler,
        quotas,
        Math.toIntExact(lap(scheduler.signature(), timings, program)));
    this.tracers = hierarchy.tracers();
    this.timings = timings;
    this.program = program;
    this.servesProgram = new Scheduler(timings).serves(new Timing("", program.priority()));
    this.heaplets = hierarchy.heaplets().size();
    this.last = new Register(machine.memory(), timings.size());
    for (int each = 0; each < timings.size(); each++) {
      int index = each;
      for (Action step : tracers.get(index).actor().actions()) {
        inOneTick(
            "Collect",
            step,
            () -> isReady(index) && next() == index,
            () -> {
              last.set(index + 1);
              pass(isAwake());
            });
      }
    }
    machine.actors().get(0).step("Idle", () -> !isProgramsTurn() && noneIsReady(), this::idle);
  }

  /** The ticks after which the measure and all schedules repeat. */
  public static long lap(Signature signature, List<Timing> timings, Timing program) {
    List<Timing> all = new ArrayList<>(timings);
    all.add(program);
    all.add(new Timing("-".repeat(signature.beats()), 0));
    return new Scheduler(all).period() * signature.beat();
  }

  /** The collector that ran last, from 1; or 0 once none has work. */
  public int last() {
    return last.get();
  }

  @Override
  protected boolean isProgramsTurn() {
    return isAwake() && servesProgram && noneIsReady();
  }

  @Override
  protected void rest() {
    if (IntStream.range(0, timings.size()).noneMatch(this::hasWork)) {
      last.set(0);
    }
  }

  private void idle() {
    rest();
    pass(isAwake());
    machine.say("does not run");
  }

  private int quantum() {
    return tick() / scheduler.signature().beat();
  }

  private boolean isAwake() {
    return program.isReleasedIn(quantum());
  }

  private boolean isShort() {
    long inUse = 0;
    for (int block = 1; block <= machine.bounds().objects(); block++) {
      inUse |= machine.heap().isInUse(machine.heap().addressOf(block)) ? 1L << block : 0;
    }
    for (Quota quota : quotas().subList(0, heaplets)) {
      if (Long.bitCount(inUse & quota.blocks()) > quota.live()) {
        return true;
      }
    }
    return false;
  }

  private boolean hasWork(int index) {
    return tracers.get(index).phase() != Phase.IDLE || isShort();
  }

  private boolean isReady(int index) {
    Timing timing = timings.get(index);
    boolean isReleased =
        timing.isSporadic()
            ? timing.priority() != 0 || scheduler.mayCollect()
            : timing.isReleasedIn(quantum());
    return isReleased
        && !(isAwake() && program.outranks(timing))
        && tracers.get(index).actor().mayRun()
        && hasWork(index);
  }

  private boolean noneIsReady() {
    for (int index = 0; index < timings.size(); index++) {
      if (isReady(index)) {
        return false;
      }
    }
    return true;
  }

  /** Whose turn it is, of those that no ready collector outranks. One must be ready. */
  private int next() {
    int index = last() % timings.size();
    while (!isReady(index) || isOutranked(timings.get(index))) {
      index = (index + 1) % timings.size();
    }
    return index;
  }

  private boolean isOutranked(Timing timing) {
    for (int index = 0; index < timings.size(); index++) {
      if (timings.get(index).outranks(timing) && isReady(index)) {
        return true;
      }
    }
    return false;
  }
}
