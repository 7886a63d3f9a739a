package org.gcverify.collectors.hierarchical;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Dimension;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Timings;
import org.gcverify.common.settings.Setting;
import org.gcverify.common.settings.Settings;
import org.gcverify.impl.hierarchical.Timing;
import org.gcverify.timing.Application;
import org.gcverify.timing.Assessment;
import org.gcverify.timing.Workload;

/**
 * Whether the collectors of heaplets keep up under their schedules, and what those leave each
 * priority.
 */
public final class HeapletTiming {
  public static final List<Setting> SETTINGS =
      List.of(
          Application.TRACE_RATE,
          Application.SWEEP_RATE,
          Application.positive("quantum", Dimension.TIME, "1ms", "one letter of a schedule"),
          Application.BURST,
          Application.utilization(null),
          Application.THREADS,
          Application.STACK_DEPTH,
          Application.WINDOW);

  private final Assessment assessment = new Assessment();
  private final Settings settings;
  private final HeapletBounds bounds;
  private final double window;

  private HeapletTiming(Settings settings, List<HeapletLoad> heaplets) {
    this.settings = settings;
    this.bounds =
        new HeapletBounds(
            heaplets,
            settings.quantity("trace-rate"),
            settings.quantity("sweep-rate"),
            settings.quantity("quantum"),
            settings.quantity("burst"),
            Application.stackScan(settings));
    this.window = settings.quantity("window");
  }

  /** The timings are those of the heaplets' collectors, and then perhaps the cycle collector's. */
  public static Outcome of(
      Settings settings, List<HeapletLoad> heaplets, List<Timing> collectors, Limits limits) {
    return new HeapletTiming(settings, heaplets).assess(collectors, limits);
  }

  private Outcome assess(List<Timing> collectors, Limits limits) {
    Timetable given = new Timetable(collectors);
    Timetable timetable = given.completed(bounds).orElse(given);
    if (!timetable.collectors().equals(collectors)) {
      assessment.note(
          "A heaplet that allocates but has no schedule gets the fewest free quanta that keep up.");
    }
    int programQuanta = timetable.free(0).length;
    assessment.bound("period", "quanta in a period", Dimension.NUMBER, timetable.period());
    assessment.bound(
        "collectorQuanta",
        "the collectors' quanta",
        Dimension.NUMBER,
        timetable.period() - programQuanta);
    if (collectors.size() > bounds.heaplets().size()) {
      assessment.bound(
          "cycleCollectorWork",
          "a cycle of the cycle collector",
          Dimension.TIME,
          bounds.cycleWork());
    }
    boolean runs =
        assessment.require(
            Assessment.UTILIZATION_HOLDS,
            programQuanta > 0,
            () -> "The collectors have every quantum.");
    assessment.pauses(
        bounds.stackScan(),
        Math.max(bounds.stackScan(), timetable.longestPause(0) * bounds.quantum()));
    runs &=
        assessment.require(
            Assessment.UTILIZATION_HOLDS,
            bounds.stackScan() <= bounds.quantum(),
            () ->
                "A scan of the stacks takes %s and cannot be cut short. A quantum is %s."
                    .formatted(
                        Dimension.TIME.show(bounds.stackScan()),
                        Dimension.TIME.show(bounds.quantum())));
    runs &= addHeaplets(timetable, programQuanta);
    addLevels(timetable);
    addCollisions(timetable);
    addCheapest(collectors);
    if (runs) {
      assessment.note("The program allocates only in quanta that no collector has.");
      run(timetable, limits);
    }
    return assessment.conclude();
  }

  private void run(Timetable timetable, Limits limits) {
    long fewestRings = Long.MAX_VALUE;
    for (Workload workload : Workload.values()) {
      HeapletRun run = new HeapletRun(bounds, timetable, workload, limits);
      assessment.add(workload, run.finish(window), window);
      fewestRings = Math.min(fewestRings, run.ringsFreed());
    }
    if (fewestRings == 0) {
      assessment.note(
          "The runs freed no garbage cycle across heaplets. That takes the cycle collector, and"
              + " quanta for it, the last heaplet and its parent. A program that makes such cycles"
              + " would run out of memory.");
    } else {
      assessment.bound(
          "crossCyclesFreed",
          "garbage cycles across heaplets that each run freed",
          Dimension.NUMBER,
          (double) fewestRings);
      if (timetable.collectors().get(bounds.heaplets().size()).isSporadic()) {
        assessment.note(
            "The cycle collector has no schedule, so the runs give it the program's idle time,"
                + " taken to be half.");
      }
    }
  }

  private boolean addHeaplets(Timetable timetable, int programQuanta) {
    List<Timings.Row> rows = new ArrayList<>();
    boolean keepUp = true;
    for (int index = 0; index < bounds.heaplets().size(); index++) {
      HeapletLoad load = bounds.heaplets().get(index);
      double served = timetable.served(index);
      double memory = Math.max(load.cross(), bounds.memory(index, served, programQuanta));
      List<Timings.Amount> amounts =
          new ArrayList<>(
              List.of(
                  new Timings.Amount("work", "work of a cycle", Dimension.TIME, bounds.work(index)),
                  new Timings.Amount("quanta", "quanta served", Dimension.NUMBER, served)));
      if (Double.isFinite(memory)) {
        amounts.add(new Timings.Amount("heapSize", "heap needed", Dimension.SIZE, memory));
      }
      rows.add(
          new Timings.Row(
              load.name(),
              amounts,
              Map.of("schedule", timetable.collectors().get(index).schedule())));
      keepUp &=
          assessment.require(
              Assessment.HEAP_SUFFICES,
              memory <= load.heap(),
              () ->
                  "Heaplet "
                      + BadInput.quote(load.name())
                      + (Double.isFinite(memory)
                          ? " needs %s under these schedules, and has %s."
                              .formatted(
                                  Dimension.SIZE.show(memory), Dimension.SIZE.show(load.heap()))
                          : " allocates, and its collector has no quanta that keep up."));
    }
    assessment.table("heaplets", "Heaplets", rows);
    assessment.judgedAt(
        Assessment.HEAP_SUFFICES,
        bounds.heaplets().stream()
            .map(each -> Dimension.SIZE.show(each.heap()))
            .collect(Collectors.joining(" + ")));
    return keepUp;
  }

  /** Section 4.2: a thread waits for the collectors of its own priority and above. */
  private void addLevels(Timetable timetable) {
    double quanta = window / bounds.quantum();
    List<Timings.Row> rows = new ArrayList<>();
    timetable.collectors().stream()
        .filter(each -> !each.isSporadic())
        .map(Timing::priority)
        .distinct()
        .sorted(Comparator.reverseOrder())
        .forEach(
            priority ->
                rows.add(
                    new Timings.Row(
                        priority == 0 ? "any priority" : "priority up to " + priority,
                        List.of(
                            new Timings.Amount(
                                "minUtilization",
                                "minimum utilization",
                                Dimension.SHARE,
                                timetable.utilization(priority, quanta)),
                            new Timings.Amount(
                                "meanUtilization",
                                "in the long run",
                                Dimension.SHARE,
                                (double) timetable.free(priority).length / timetable.period())),
                        Map.of())));
    assessment.table("levels", "What a thread gets", rows);
    double left =
        timetable.utilization(
            settings.has("mutator-priority") ? settings.number("mutator-priority") : 0, quanta);
    assessment.bound("utilization", "utilization at mutator-priority", Dimension.SHARE, left);
    if (settings.has("utilization")) {
      assessment.require(
          Assessment.UTILIZATION_HOLDS,
          left >= settings.quantity("utilization") - 1e-9,
          () ->
              "The schedules leave the program "
                  + Dimension.SHARE.show(left)
                  + " of its worst window.");
    }
  }

  private void addCollisions(Timetable timetable) {
    List<Timings.Row> rows = new ArrayList<>();
    for (int one = 0; one < timetable.collectors().size(); one++) {
      for (int other = one + 1; other < timetable.collectors().size(); other++) {
        long both = timetable.collisions(one, other);
        if (both > 0) {
          rows.add(
              new Timings.Row(
                  nameOf(one) + " and " + nameOf(other),
                  List.of(
                      new Timings.Amount(
                          "quanta", "quanta in a period", Dimension.NUMBER, (double) both)),
                  Map.of()));
        }
      }
    }
    assessment.table("collisions", "Collectors whose quanta collide", rows);
  }

  /** The cycle collector keeps its schedule, since no bound says what it needs. */
  private void addCheapest(List<Timing> collectors) {
    List<Timing> open = new ArrayList<>(collectors);
    IntStream.range(0, bounds.heaplets().size())
        .forEach(index -> open.set(index, new Timing("", open.get(index).priority())));
    Optional<Timetable> found = new Timetable(open).completed(bounds);
    if (found.isEmpty()) {
      assessment.note("No schedules keep up in heaplets of these sizes.");
      return;
    }
    Timetable cheapest = found.get();
    assessment.table(
        "cheapest",
        "The cheapest schedules that keep up, of " + cheapest.period() + " quanta",
        IntStream.range(0, bounds.heaplets().size())
            .mapToObj(
                index ->
                    new Timings.Row(
                        nameOf(index),
                        List.of(
                            new Timings.Amount(
                                "quanta", "quanta", Dimension.NUMBER, cheapest.served(index))),
                        Map.of("schedule", cheapest.collectors().get(index).schedule())))
            .toList());
  }

  private String nameOf(int collector) {
    return collector < bounds.heaplets().size()
        ? bounds.heaplets().get(collector).name()
        : "the cycle collector";
  }
}
