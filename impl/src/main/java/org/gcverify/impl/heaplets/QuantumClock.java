package org.gcverify.impl.heaplets;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.gcverify.impl.hierarchical.HeapletCollector;
import org.gcverify.impl.hierarchical.HierarchyListener;
import org.gcverify.impl.hierarchical.Scheduler;
import org.gcverify.impl.hierarchical.Timing;
import org.gcverify.impl.hierarchical.Tracer;

/** Gives the collectors their quanta. Time is counted in steps, so that a run can be repeated. */
final class QuantumClock implements HierarchyListener {
  /** The mutators' operations between ticks. */
  private static final int OPERATIONS = 16;

  /** A collector's steps in a quantum. */
  private static final int STEPS = 256;

  /**
   * Garbage can outlast a cycle that had begun and one that a barrier marked it for, first in the
   * cycle collector, then in its heaplet; and one deletion can be aborted.
   */
  private static final int CYCLES_TO_FREE_ANYTHING = 6;

  private final List<Tracer> collectors = new ArrayList<>();
  private final List<Timing> timings = new ArrayList<>();
  private final List<Integer> idleCycles = new ArrayList<>();
  private long quantum;
  private int operations;

  /** Refuses a schedule under which some collector would never run. */
  void requireRoomFor(Timing timing) {
    if (timing.isSporadic() || timing.priority() < 1) {
      throw new IllegalArgumentException(
          "a collector needs a schedule, and a priority of at least 1");
    }
    List<Timing> all = new ArrayList<>(timings);
    all.add(timing);
    Scheduler scheduler = new Scheduler(all);
    if (scheduler.period() > Scheduler.LONGEST_PERIOD
        || !all.stream().allMatch(scheduler::serves)) {
      throw new IllegalArgumentException(
          "with the schedule "
              + timing.schedule()
              + " at priority "
              + timing.priority()
              + ", each collector must still get a quantum, and the schedules must repeat within "
              + Scheduler.LONGEST_PERIOD
              + " quanta");
    }
  }

  void add(Tracer collector, Timing timing) {
    collectors.add(collector);
    timings.add(timing);
    idleCycles.add(0);
  }

  void countOperation() {
    if (++operations == OPERATIONS) {
      tick();
    }
  }

  /**
   * Lets time pass for a blocked thread. Returns false once the collectors can free nothing more.
   */
  boolean waitUntil(BooleanSupplier done) {
    Collections.fill(idleCycles, 0);
    while (!done.getAsBoolean()) {
      if (Collections.min(idleCycles) >= CYCLES_TO_FREE_ANYTHING) {
        return false;
      }
      tick();
    }
    return true;
  }

  /** The released collectors of the highest priority share the quantum. */
  private void tick() {
    int highest = 0;
    for (Timing timing : timings) {
      highest = timing.isReleasedIn(quantum) ? Math.max(highest, timing.priority()) : highest;
    }
    for (int index = 0; index < collectors.size(); index++) {
      if (timings.get(index).isReleasedIn(quantum) && timings.get(index).priority() == highest) {
        for (int step = 0; step < STEPS; step++) {
          collectors.get(index).actor().advance();
        }
      }
    }
    quantum++;
    operations = 0;
  }

  @Override
  public void deleting(HeapletCollector deleter, int object) {
    Collections.fill(idleCycles, 0);
  }

  @Override
  public void finishedCycle(Tracer collector) {
    int index = collectors.indexOf(collector);
    // Counts only once the slowest collector has caught up, so that a count is a round of all.
    if (idleCycles.get(index).equals(Collections.min(idleCycles))) {
      idleCycles.set(index, idleCycles.get(index) + 1);
    }
  }
}
