package org.gcverify.collectors.paced;

import static org.gcverify.impl.memory.Memory.NULL;

import org.gcverify.common.input.Dimension;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Timings;
import org.gcverify.conformance.design.Design;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.mutator.Mutator;
import org.gcverify.impl.mutator.MutatorObserver;
import org.gcverify.impl.paced.Paced;
import org.gcverify.impl.tracing.Phase;
import org.gcverify.timing.Assessment;
import org.gcverify.timing.Simulated;
import org.gcverify.timing.Workload;
import org.gcverify.timing.paying.Tariff;
import org.gcverify.timing.paying.WorkBasedRun;
import org.gcverify.timing.tasks.Dispatcher;
import org.jspecify.annotations.Nullable;

/**
 * One workload on the real {@link Paced}. The adversary keeps its live data where the sweep comes
 * first, and puts each piece of garbage where it comes last.
 */
final class PacedRun extends WorkBasedRun {
  private final Paced collector;
  private final Mutator mutator;
  private final Heap heap;
  private boolean placesHigh;
  // No block above this one is free.
  private int top;
  private int mostUsed;
  private double mostWork;

  PacedRun(Design design, int blocks, Workload workload, Limits limits) {
    super(design.settings(), workload, limits);
    this.collector = new Paced.Factory().build(forRun(design.blueprint(), blocks));
    this.mutator = new Mutator(collector, 0, new MutatorObserver() {});
    this.heap = collector.machine().heap();
  }

  Simulated finish(
      double reachable,
      double heapBytes,
      double maxAllocated,
      double maxWork,
      Tariff tariff,
      @Nullable Dispatcher tasks) {
    int blocks = collector.machine().bounds().objects();
    return run(
        mutator,
        new Terms(
            (int) (reachable * blocks),
            heapBytes / blocks,
            maxAllocated * heapBytes,
            maxWork,
            1,
            tariff),
        tasks,
        () ->
            new Timings.Check[] {
              Simulated.atMost(
                  Assessment.HEAP_SUFFICES,
                  "allocatedFraction",
                  "allocated share of the heap",
                  Dimension.SHARE,
                  (double) mostUsed / blocks,
                  maxAllocated),
              Simulated.atMost(
                  PacedTiming.WORK_BOUNDED,
                  "workPerUnit",
                  "work for a unit",
                  Dimension.NUMBER,
                  mostWork,
                  maxWork)
            });
  }

  @Override
  protected double survival() {
    return workload == Workload.ADVERSARIAL ? 0 : super.survival();
  }

  /** The worst case begins a cycle with all that is allocated reachable. */
  @Override
  protected void settle() {
    while (collector.isCollecting()) {
      collector.actor().advance();
    }
    placesHigh = workload == Workload.ADVERSARIAL;
    top = collector.size();
  }

  @Override
  protected boolean allocate(int slot) {
    while (placesHigh && top > 0 && heap.isInUse(heap.addressOf(top))) {
      top--;
    }
    int block = placesHigh && top > 0 ? heap.addressOf(top) : collector.nextFreeBlock(NULL);
    if (block != NULL) {
      mutator.allocate(slot, block);
      mostUsed = Math.max(mostUsed, blocksInUse());
    }
    return block != NULL;
  }

  @Override
  protected double pay() {
    double work = (double) collector.debt() / Paced.PASSES;
    mostWork = Math.max(mostWork, work);
    while (collector.debt() > 0) {
      if (collector.phase() == Phase.IDLE) {
        countStackScan();
      }
      collector.actor().advance();
      if (collector.phase() == Phase.IDLE) {
        countCycle();
        top = collector.size();
      }
    }
    return work;
  }

  @Override
  protected int blocksInUse() {
    return collector.used();
  }

  @Override
  protected boolean isMarking() {
    return collector.phase() == Phase.MARKING;
  }
}
