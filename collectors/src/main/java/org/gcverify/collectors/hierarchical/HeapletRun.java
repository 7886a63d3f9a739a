package org.gcverify.collectors.hierarchical;

import static java.util.Objects.requireNonNull;
import static org.gcverify.impl.memory.Memory.NULL;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gcverify.common.result.Limits;
import org.gcverify.impl.hierarchical.HeapletCollector;
import org.gcverify.impl.hierarchical.Hierarchy;
import org.gcverify.impl.hierarchical.HierarchyListener;
import org.gcverify.impl.hierarchical.Protocol;
import org.gcverify.impl.hierarchical.Tracer;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Bounds;
import org.gcverify.impl.mutator.Mutator;
import org.gcverify.impl.mutator.MutatorObserver;
import org.gcverify.impl.tracing.Phase;
import org.gcverify.timing.Budget;
import org.gcverify.timing.QueueProgram;
import org.gcverify.timing.Simulated;
import org.gcverify.timing.Timeline;
import org.gcverify.timing.Workload;

/** One workload on the real {@link Hierarchy}, under a timetable. It makes no cross-reference. */
final class HeapletRun {
  private static final int CYCLES = 4;
  private static final int WINDOWS = 4;
  private static final int BLOCKS = 20_000;

  /** Blocks of each heaplet for the rounding to whole objects, and for aborted deletions. */
  private static final int MARGIN = 4;

  private final HeapletBounds bounds;
  private final List<HeapletLoad> loads;
  private final Timetable timetable;
  private final Workload workload;
  private final Timeline timeline;
  private final double objectSize;
  private final Hierarchy hierarchy;
  private final Mutator mutator;
  private final List<QueueProgram> programs = new ArrayList<>();
  private final List<Budget> budgets = new ArrayList<>();
  private final long[] cycles;
  private final double[] spent;
  private int used;

  HeapletRun(HeapletBounds bounds, Timetable timetable, Workload workload, Limits limits) {
    this.bounds = bounds;
    this.loads = bounds.heaplets();
    this.timetable = timetable;
    this.workload = workload;
    this.timeline = new Timeline(limits);
    this.objectSize = loads.stream().mapToDouble(HeapletLoad::heap).sum() / BLOCKS;
    int blocks = loads.stream().mapToInt(this::blocksOf).sum();
    this.hierarchy =
        new Hierarchy(
            new Bounds(blocks, 1, 0, 1, QueueProgram.SLOTS * loads.size()),
            Protocol.REPAIRED,
            1,
            1,
            true);
    this.mutator = new Mutator(hierarchy, 0, new MutatorObserver() {});
    this.cycles = new long[loads.size() + 1];
    this.spent = new double[loads.size() + 1];
    for (HeapletLoad load : loads) {
      hierarchy.addHeaplet(
          load.name(),
          load.parent() < 0 ? null : hierarchy.heaplets().get(load.parent()),
          blocksOf(load));
      programs.add(new QueueProgram(mutator, QueueProgram.SLOTS * programs.size()));
      budgets.add(
          new Budget(
              workload, load.allocationRate() / objectSize, bounds.burst(), bounds.quantum()));
    }
  }

  private int blocksOf(HeapletLoad load) {
    return (int) (load.heap() / objectSize) + MARGIN;
  }

  Simulated finish(double window) {
    hierarchy.reportTo(
        new HierarchyListener() {
          @Override
          public void deleting(HeapletCollector deleter, int object) {
            used--;
          }

          @Override
          public void finishedCycle(Tracer collector) {
            cycles[hierarchy.tracers().indexOf(collector)]++;
          }
        });
    for (int index = 0; index < loads.size(); index++) {
      if (!programs
          .get(index)
          .fill((int) (loads.get(index).live() / objectSize), allocatorOf(index))) {
        timeline.runOutOfMemory();
      }
    }
    for (long quantum = 0;
        timeline.goesOn() && (fewestCycles() < CYCLES || timeline.programTime() < WINDOWS * window);
        quantum++) {
      if (timetable.isTaken(quantum, 0)) {
        collect(quantum);
      } else {
        mutate();
      }
      timeline.use(used * objectSize);
    }
    int programQuanta = timetable.free(0).length;
    double memory =
        IntStream.range(0, loads.size())
            .mapToDouble(
                index ->
                    Math.min(
                            loads.get(index).heap(),
                            bounds.memory(index, timetable.served(index), programQuanta))
                        + MARGIN * objectSize)
            .sum();
    return Simulated.of(
        timeline,
        fewestCycles(),
        new Simulated.Allowance(
            window,
            timetable.utilization(0, window / bounds.quantum()),
            timetable.longestPause(0) * bounds.quantum(),
            budgets.stream().mapToDouble(each -> each.mostIn(window)).sum() * objectSize / window,
            memory));
  }

  /** Among the heaplets that allocate. If none does, there is nothing to wait for. */
  private long fewestCycles() {
    return IntStream.range(0, loads.size())
        .filter(index -> loads.get(index).allocationRate() > 0)
        .mapToLong(index -> cycles[index])
        .min()
        .orElse(CYCLES);
  }

  private QueueProgram.Allocator allocatorOf(int heaplet) {
    return slot -> {
      int block = hierarchy.heaplets().get(heaplet).nextFreeBlock(NULL);
      if (block != NULL) {
        mutator.allocate(slot, block);
        used++;
      }
      return block != NULL;
    };
  }

  private void mutate() {
    for (int index = 0; index < loads.size(); index++) {
      QueueProgram.Allocator allocator = allocatorOf(index);
      for (long due =
              budgets.get(index).next(hierarchy.heaplets().get(index).phase() == Phase.MARKING);
          due > 0 && timeline.goesOn();
          due--) {
        timeline.allocate(objectSize);
        if (!programs.get(index).churn(workload.survival(), allocator)) {
          timeline.runOutOfMemory();
        }
      }
    }
    timeline.compute(bounds.quantum());
  }

  private void collect(long quantum) {
    for (int index = 0; index < timetable.collectors().size(); index++) {
      Actor actor = hierarchy.tracers().get(index).actor();
      double share = timetable.share(index, quantum);
      // The program is not running, so after the cycle under way and one more there is no garbage.
      for (long enough = cycles[index] + 2; share > 0 && cycles[index] < enough; ) {
        Action step = requireNonNull(actor.next());
        if (cost(step) > spent[index] + share * bounds.quantum()) {
          spent[index] += share * bounds.quantum();
          break;
        }
        spent[index] -= cost(step);
        step.run(step.first());
      }
      spent[index] = Math.max(0, spent[index]);
    }
    timeline.pause(bounds.quantum());
  }

  private double cost(Action step) {
    return switch (step.name()) {
      case "PickGrey", "PickDescendant", "SkipDescendant", "PickCross" ->
          objectSize / bounds.traceRate();
      case "Delete", "AbortDeletion", "FreeRetired", "SweepPast" -> objectSize / bounds.sweepRate();
      default -> 0;
    };
  }
}
