package org.gcverify.impl.hierarchical;

import java.util.ArrayList;
import java.util.List;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.tracing.Phase;

/**
 * The orders of steps that a priority-preemptive uniprocessor allows. See
 * specs/hierarchical/Scheduling.tla, which also says why there is no clock.
 */
public final class Scheduler {
  /** The longest period that users may ask for. Finding whom it serves takes a pass over it. */
  public static final int LONGEST_PERIOD = 100_000;

  private final List<Timing> collectors;
  private final long period;

  /** A scheduler for the collectors that run. */
  public Scheduler(List<Timing> collectors) {
    this.collectors = List.copyOf(collectors);
    long common = 1;
    for (Timing timing : collectors) {
      long multiple = common;
      while (!timing.isSporadic() && multiple % timing.schedule().length() != 0) {
        multiple += common;
      }
      common = multiple;
    }
    this.period = common;
  }

  /** The quanta after which all schedules repeat. */
  public long period() {
    return period;
  }

  /**
   * Whether a thread has a quantum in which no scheduled collector of higher priority is released.
   */
  public boolean serves(Timing thread) {
    for (long quantum = 0; quantum < period; quantum++) {
      boolean isFree = thread.isSporadic() || thread.isReleasedIn(quantum);
      for (Timing other : collectors) {
        isFree &= !(other.outranks(thread) && other.isReleasedIn(quantum));
      }
      if (isFree) {
        return true;
      }
    }
    return false;
  }

  /** The indices of the collectors that keep a thread off the processor for whole cycles. */
  public List<Integer> preemptorsOf(Timing thread) {
    List<Integer> preemptors = new ArrayList<>();
    for (int index = 0; index < collectors.size(); index++) {
      if (collectors.get(index).isSporadic() && collectors.get(index).outranks(thread)) {
        preemptors.add(index);
      }
    }
    return preemptors;
  }

  /** Gates each thread of a hierarchy whose collectors have this scheduler's timings, in order. */
  public void govern(Hierarchy hierarchy, Timing mutators) {
    for (int index = 0; index < collectors.size(); index++) {
      gate(hierarchy.tracers().get(index).actor(), collectors.get(index), hierarchy);
    }
    for (Actor actor : hierarchy.machine().actors()) {
      if (actor.role() == Actor.Role.MUTATOR) {
        gate(actor, mutators, hierarchy);
      }
    }
  }

  private void gate(Actor actor, Timing timing, Hierarchy hierarchy) {
    List<Tracer> preemptors = new ArrayList<>();
    preemptorsOf(timing).forEach(index -> preemptors.add(hierarchy.tracers().get(index)));
    if (!serves(timing)) {
      actor.runOnlyWhen(() -> false);
    } else if (!preemptors.isEmpty()) {
      actor.runOnlyWhen(() -> allIdle(preemptors));
    }
  }

  private static boolean allIdle(List<Tracer> tracers) {
    for (Tracer tracer : tracers) {
      if (tracer.phase() != Phase.IDLE) {
        return false;
      }
    }
    return true;
  }
}
