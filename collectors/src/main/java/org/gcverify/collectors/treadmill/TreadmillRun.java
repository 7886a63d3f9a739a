package org.gcverify.collectors.treadmill;

import static org.gcverify.impl.memory.Memory.NULL;

import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Timings;
import org.gcverify.common.settings.Settings;
import org.gcverify.conformance.design.Design;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.mutator.Mutator;
import org.gcverify.impl.mutator.MutatorObserver;
import org.gcverify.impl.tracing.Phase;
import org.gcverify.impl.treadmill.Increments;
import org.gcverify.impl.treadmill.Treadmill;
import org.gcverify.timing.Simulated;
import org.gcverify.timing.Workload;
import org.gcverify.timing.paying.WorkBasedRun;
import org.gcverify.timing.tasks.Dispatcher;
import org.jspecify.annotations.Nullable;

/**
 * One workload on the real {@link Treadmill}. The program uses the smallest size, and any other
 * lists stand by.
 */
final class TreadmillRun extends WorkBasedRun {
  private final Treadmill collector;
  private final Mutator mutator;
  private final Increments increments;
  private final double blocksInAnAllocation;
  private double untilIncrement;
  private int unpaid;
  private int used;

  /** An allocation that is smaller than a live object is taken together with the next ones. */
  TreadmillRun(Design design, int blocks, Workload workload, Limits limits) {
    super(design.settings(), workload, limits);
    Settings settings = design.settings();
    double size = settings.quantity("allocation-size") / settings.quantity("object-size");
    this.collector =
        new Treadmill.Factory()
            .build(
                forRun(design.blueprint(), blocks * settings.number("lists"))
                    .with("packed-headers", "off"));
    this.mutator = new Mutator(collector, 0, new MutatorObserver() {});
    this.blocksInAnAllocation = Math.max(1, size);
    double most =
        settings.quantity("increment") / settings.quantity("object-size") / Math.min(1, size);
    this.increments = new Increments(collector, settings.number("gc-ratio"), (int) (most + 1e-9));
    increments.reportStackScansTo(this::countStackScan);
  }

  Simulated finish(Terms terms, @Nullable Dispatcher tasks) {
    return run(mutator, terms, tasks, () -> new Timings.Check[0]);
  }

  @Override
  protected boolean allocate(int slot) {
    increments.beginCycleIfDue();
    int block = collector.nextFreeBlock(NULL);
    if (block != NULL) {
      mutator.allocate(slot, block);
      used++;
    }
    return block != NULL;
  }

  @Override
  protected double pay() {
    unpaid++;
    if (--untilIncrement > 0) {
      return 0;
    }
    untilIncrement += blocksInAnAllocation;
    boolean wasMarking = isMarking();
    int marked = increments.pay(unpaid);
    unpaid = 0;
    if (wasMarking && !isMarking()) {
      countCycle();
      Heap heap = collector.machine().heap();
      used = 0;
      for (int block = heap.objectAfter(NULL); block != NULL; block = heap.objectAfter(block)) {
        used++;
      }
    }
    return marked;
  }

  @Override
  protected int blocksInUse() {
    return used;
  }

  @Override
  protected boolean isMarking() {
    return collector.phase() == Phase.MARKING;
  }
}
