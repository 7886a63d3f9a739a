package org.gcverify.collectors.hierarchical;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gcverify.common.input.Dimension;
import org.gcverify.common.result.Timings;
import org.gcverify.timing.Blame;
import org.gcverify.timing.tasks.Task;

/**
 * How the collectors and the tasks add to each collector's cycle, and so to each heaplet's size.
 */
final class HeapletBlame {
  private final HeapletBounds bounds;
  private final Timetable timetable;
  private final List<HeapletBounds.Need> needs;
  private final int count;

  HeapletBlame(HeapletBounds bounds, Timetable timetable, List<HeapletBounds.Need> needs) {
    this.bounds = bounds;
    this.timetable = timetable;
    this.needs = needs;
    this.count = needs.size();
  }

  void addTo(Blame blame) {
    for (int victim = 0; victim < timetable.collectors().size(); victim++) {
      addPairs(victim, blame);
    }
    for (int heaplet = 0; heaplet < count; heaplet++) {
      String name = "heaplet " + bounds.heaplets().get(heaplet).quoted();
      blame.add(name, "heap size", Dimension.SIZE, partsOfHeap(heaplet));
    }
  }

  private double workOf(int collector) {
    return collector < count ? needs.get(collector).work() : bounds.cycleWork();
  }

  /** The seconds of each period in which a collector is released. */
  private double wanted(int collector) {
    return timetable.wanted(collector) * bounds.quantum();
  }

  private double supply(int collector) {
    return bounds.supply(collector, timetable.served(collector), timetable.allocatingQuanta());
  }

  /** The seconds of each period that others take from those. */
  private Map<String, Double> takenFrom(int victim) {
    Map<String, Double> taken = new LinkedHashMap<>();
    for (int other = 0; other < timetable.collectors().size(); other++) {
      if (other != victim) {
        taken.put(bounds.titleOf(other), timetable.takenBy(other, victim) * bounds.quantum());
      }
    }
    HeapletBounds.Preemption above = bounds.preemptionOf(victim);
    for (Task task : above.tasks().all()) {
      taken.put(task.title(), above.share() * task.load() * timetable.period() * bounds.quantum());
    }
    return taken;
  }

  private void addPairs(int victim, Blame blame) {
    String name = bounds.titleOf(victim);
    double periods = workOf(victim) / supply(victim);
    if (wanted(victim) > 0) {
      takenFrom(victim)
          .forEach(
              (who, time) ->
                  blame.addTime(who, name, time * periods, Math.min(1, time / wanted(victim))));
      for (int heaplet = 0; heaplet < count; heaplet++) {
        double work = bounds.workFor(heaplet, victim);
        blame.add(
            bounds.titleOf(heaplet),
            name,
            new Timings.Amount("work", "work added", Dimension.TIME, work));
      }
    }
    List<Double> waits = victim < count ? needs.get(victim).waits() : List.of();
    for (int holder = 0; holder < waits.size(); holder++) {
      double held = bounds.heaplets().get(victim).rate() * waits.get(holder);
      blame.add(
          bounds.titleOf(holder),
          name,
          new Timings.Amount("held", "garbage kept alive", Dimension.SIZE, held));
    }
  }

  /** They add up to the size that it needs. */
  Map<String, Double> partsOfHeap(int heaplet) {
    HeapletLoad load = bounds.heaplets().get(heaplet);
    HeapletBounds.Need need = needs.get(heaplet);
    Map<String, Double> parts = new LinkedHashMap<>();
    parts.put("its live memory", load.live());
    parts.put("bursts of allocation", load.allocatedIn(0, bounds.burst()));
    if (load.rate() > 0) {
      splitCycles(heaplet, load.rate() * need.freeing(), parts);
      int holder =
          IntStream.range(0, need.waits().size())
              .reduce((one, other) -> need.waits().get(other) > need.waits().get(one) ? other : one)
              .orElseThrow();
      parts.put(
          "garbage that waits for " + bounds.titleOf(holder),
          load.rate() * need.waits().get(holder));
    }
    parts.put("fragmentation", need.memory() * load.fragmentation() / (1 + load.fragmentation()));
    parts.put("its cross-memory", Math.max(0, load.cross() - need.memory()));
    return parts;
  }

  /** What is allocated during two cycles goes to each cause by its share of their time. */
  private void splitCycles(int heaplet, double bytes, Map<String, Double> parts) {
    Map<String, Double> taken = takenFrom(heaplet);
    double whole = supply(heaplet) + taken.values().stream().mapToDouble(Double::doubleValue).sum();
    taken.forEach((who, time) -> parts.put("time taken by " + who, bytes * time / whole));
    double working = bytes * supply(heaplet) / whole;
    double own = working;
    for (int other = 0; other < count; other++) {
      double part = working * bounds.workFor(other, heaplet) / workOf(heaplet);
      parts.put("scans of heaplet " + bounds.heaplets().get(other).quoted(), part);
      own -= part;
    }
    parts.put("its collector's own work", own);
  }
}
