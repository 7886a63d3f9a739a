package org.gcverify.collectors.hierarchical;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gcverify.common.input.Dimension;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Timings;
import org.gcverify.impl.hierarchical.HeapletCollector;
import org.gcverify.impl.hierarchical.Hierarchy;
import org.gcverify.impl.hierarchical.HierarchyListener;
import org.gcverify.impl.hierarchical.Protocol;
import org.gcverify.impl.machine.Bounds;
import org.gcverify.impl.mutator.Mutator;
import org.gcverify.impl.mutator.MutatorObserver;
import org.gcverify.impl.tracing.Phase;
import org.gcverify.timing.Assessment;
import org.gcverify.timing.Budget;
import org.gcverify.timing.QueueProgram;
import org.gcverify.timing.Simulated;
import org.gcverify.timing.Timeline;
import org.gcverify.timing.Workload;
import org.gcverify.timing.tasks.Dispatcher;
import org.gcverify.timing.tasks.Task;
import org.jspecify.annotations.Nullable;

/** One workload on the real {@link Hierarchy}, under a timetable. */
final class HeapletRun {
  private static final int CYCLES = 4;
  private static final int WINDOWS = 4;
  private static final int BLOCKS = 20_000;

  /**
   * Blocks of each heaplet for the rounding to whole objects, for aborted deletions and for the
   * {@link CrossProgram}.
   */
  private static final int MARGIN = 6;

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
  private final CrossProgram crossing;
  private final CollectorSteps collectors;
  // In this run, the garbage of one heaplet holds that of another. Each is -1 if none does.
  private final int holder;
  private final int held;

  // For each heaplet: its blocks in use, their peak, and the blocks that tasks have yet to make.
  private final int[] used;
  private final int[] peaks;
  private final double[] owed;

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
            new Bounds(
                blocks,
                CrossProgram.FIELDS,
                0,
                1,
                QueueProgram.SLOTS * loads.size() + CrossProgram.slots(loads.size())),
            Protocol.REPAIRED,
            1,
            1,
            true);
    this.mutator = new Mutator(hierarchy, 0, new MutatorObserver() {});
    this.crossing =
        new CrossProgram(hierarchy, mutator, QueueProgram.SLOTS * loads.size(), this::allocatorOf);
    int last = loads.size() - 1;
    int[] crossers = bounds.crossers();
    if (workload == Workload.ADVERSARIAL && crossers.length > 0) {
      this.holder = crossers[0];
      this.held = bounds.targetOf(holder);
    } else if (workload == Workload.BURSTY && last > 0 && allocates(loads.get(last).parent())) {
      this.holder = last;
      this.held = loads.get(last).parent();
    } else {
      this.holder = -1;
      this.held = -1;
    }
    this.used = new int[loads.size()];
    this.peaks = new int[loads.size()];
    this.owed = new double[loads.size()];
    this.collectors = new CollectorSteps(hierarchy, bounds, timetable, objectSize);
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

  private boolean allocates(int heaplet) {
    return loads.get(heaplet).rate() > 0;
  }

  private int blocksOf(HeapletLoad load) {
    return (int) (load.heap() / (1 + load.fragmentation()) / objectSize) + MARGIN;
  }

  /** The dispatcher is null if there are no tasks. */
  Simulated finish(double window, @Nullable Dispatcher tasks) {
    hierarchy.reportTo(
        new HierarchyListener() {
          @Override
          public void deleting(HeapletCollector deleter, int object) {
            used[hierarchy.heaplets().indexOf(deleter)]--;
            crossing.deleted(object);
          }
        });
    if (!IntStream.range(0, loads.size()).allMatch(this::fill)) {
      timeline.runOutOfMemory();
    }
    boolean makesRings = canFreeRings();
    for (long quantum = 0;
        timeline.goesOn()
            && (fewestCycles() < CYCLES
                || (tasks == null
                    ? timeline.programTime() < WINDOWS * window
                    : !tasks.hasRunEnough())
                || (makesRings && ringsFreed() == 0));
        quantum++) {
      boolean isProgramsTurn = timetable.isProgramsTurn(quantum);
      if (tasks != null) {
        dispatch(tasks, quantum);
      } else if (isProgramsTurn) {
        mutate();
      } else {
        collectors.collect(quantum, bounds.quantum(), bounds.quantum());
      }
      if (isProgramsTurn) {
        timeline.compute(bounds.quantum());
      } else {
        timeline.pause(bounds.quantum());
      }
      if (isProgramsTurn
          && makesRings
          && !crossing.dropRing(loads.get(loads.size() - 1).parent())) {
        timeline.runOutOfMemory();
      }
      timeline.use(IntStream.of(used).sum() * objectSize);
    }
    return measured(window, tasks != null);
  }

  private Simulated measured(double window, boolean hasTasks) {
    List<HeapletBounds.Need> needs = bounds.needs(timetable.served(), timetable.allocatingQuanta());
    double memory = 0;
    double fullest = 0;
    for (int index = 0; index < loads.size(); index++) {
      HeapletLoad load = loads.get(index);
      double own =
          Math.min(load.heap(), Math.max(load.cross(), needs.get(index).memory()))
                  / (1 + load.fragmentation())
              + MARGIN * objectSize;
      memory += own;
      fullest = Math.max(fullest, load.rate() > 0 ? peaks[index] * objectSize / own : 0);
    }
    Timings.Check ofEach =
        Simulated.atMost(
            Assessment.HEAP_SUFFICES,
            "heapletOverBound",
            "fullest heaplet, of its bound",
            Dimension.SHARE,
            fullest,
            1);
    double utilization = timetable.ofProgram().utilization(window / bounds.quantum());
    return hasTasks
        ? Simulated.ofTasks(timeline, fewestCycles(), window, utilization, memory, ofEach)
        : Simulated.of(
            timeline,
            fewestCycles(),
            new Simulated.Allowance(
                window,
                utilization,
                timetable.ofProgram().longestPause() * bounds.quantum(),
                budgets.stream().mapToDouble(each -> each.mostIn(window)).sum()
                    * objectSize
                    / window,
                memory),
            ofEach);
  }

  long ringsFreed() {
    return crossing.ringsFreed();
  }

  /** Its cross-memory refers to the first heaplet that is neither it nor an ancestor. */
  private boolean fill(int index) {
    HeapletLoad load = loads.get(index);
    int target = bounds.targetOf(index);
    boolean keeps = target >= 0 && !(index == holder && target == held);
    int cross = keeps ? (int) (Math.min(load.cross(), load.live()) / objectSize) : 0;
    return (cross == 0 || crossing.keep(cross, index, target))
        && programs.get(index).fill((int) (load.live() / objectSize) - cross, allocatorOf(index));
  }

  /** That takes the cycle collector, and those of the last heaplet and its parent. */
  private boolean canFreeRings() {
    int cycle = loads.size();
    int parent = loads.get(cycle - 1).parent();
    return timetable.collectors().size() > cycle
        && parent >= 0
        && IntStream.of(parent, cycle - 1, cycle)
            .allMatch(
                each ->
                    bounds.supply(each, timetable.served(each), timetable.allocatingQuanta()) > 0);
  }

  /** Among the heaplets that allocate. If none does, there is nothing to wait for. */
  private long fewestCycles() {
    return IntStream.range(0, loads.size())
        .filter(this::allocates)
        .mapToLong(collectors::cyclesOf)
        .min()
        .orElse(CYCLES);
  }

  private QueueProgram.Allocator allocatorOf(int heaplet) {
    return slot -> {
      int block = hierarchy.heaplets().get(heaplet).nextFreeBlock(NULL);
      if (block != NULL) {
        mutator.allocate(slot, block);
        peaks[heaplet] = Math.max(peaks[heaplet], ++used[heaplet]);
      }
      return block != NULL;
    };
  }

  private void mutate() {
    for (int index = 0; index < loads.size(); index++) {
      boolean isMarking = hierarchy.heaplets().get(index).phase() == Phase.MARKING;
      for (long due = budgets.get(index).next(isMarking); due > 0 && timeline.goesOn(); due--) {
        allocate(index, due == 1);
      }
    }
    dropHeld();
  }

  private void dropHeld() {
    if (holder >= 0) {
      crossing.dropHeld(
          bounds.crosses(holder, held) ? loads.get(holder).cross() / objectSize : BLOCKS);
    }
  }

  /** The rest of a quantum, in which each release may change who runs. */
  private void dispatch(Dispatcher tasks, long quantum) {
    long end = (quantum + 1) * Task.picoseconds(bounds.quantum());
    if (IntStream.range(0, timetable.collectors().size())
        .anyMatch(
            each ->
                timetable.share(each, quantum)
                    > timetable.share(each, quantum + timetable.period() - 1))) {
      tasks.tempt();
    }
    while (tasks.now() < end && timeline.goesOn()) {
      Dispatcher.Queue job = tasks.ready();
      long left = end - tasks.now();
      long slice = Math.min(left, tasks.untilRelease());
      if (!timetable.isLeftAt(job == null ? 0 : job.task().priority(), quantum)) {
        double overrun = collectors.collect(quantum, Task.seconds(slice), Task.seconds(left));
        tasks.pass(Math.min(left, slice + Task.picoseconds(overrun)));
      } else if (job != null) {
        tasks.work(job, left, this::allocateFor);
      } else {
        IntStream.range(0, loads.size())
            .forEach(
                each -> allocate(each, loads.get(each).allocationRate() * Task.seconds(slice)));
        tasks.pass(slice);
      }
      timeline.compute(0);
    }
  }

  private void allocateFor(Task task, double bytes) {
    IntStream.range(0, loads.size())
        .filter(each -> loads.get(each).tasks().all().contains(task))
        .forEach(each -> allocate(each, bytes));
  }

  /** The holder's heaplet saves up one object, for the next that the held heaplet makes. */
  private void allocate(int index, double bytes) {
    owed[index] += bytes / objectSize;
    boolean makesAny = owed[index] >= 1;
    for (; owed[index] >= (index == holder ? 2 : 1) && timeline.goesOn(); owed[index]--) {
      allocate(index, false);
    }
    if (index == held && makesAny) {
      if (owed[holder] >= 1) {
        owed[holder]--;
        allocate(holder, true);
      }
      dropHeld();
    }
  }

  /** The holder's last object of a quantum refers to all that the held heaplet made in it. */
  private void allocate(int index, boolean isLast) {
    timeline.allocate(objectSize);
    double survival = workload == Workload.ADVERSARIAL ? 1 : loads.get(index).survival();
    boolean hasRoom =
        index == held
            ? crossing.addHeld(index)
            : (index == holder && isLast)
                ? crossing.addHolder(index)
                : programs.get(index).churn(survival, allocatorOf(index));
    if (!hasRoom) {
      timeline.runOutOfMemory();
    }
  }
}
