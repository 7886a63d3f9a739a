package org.gcverify.collectors.hierarchical;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gcverify.timing.tasks.TaskSet;

/**
 * The work of each heaplet's collector (Pizlo et al., 3.3 and 3.7), and the memory that follows.
 *
 * <p>A collector takes all objects of its descendants and of the cross set for roots, dead or not.
 * So an object that dies is <em>held</em> until the other collectors have freed the garbage that
 * leads to it, and only then do its own collector's two cycles begin.
 *
 * @param crossings the most cross-references on a path through garbage
 * @param preemptions one for each collector, or none at all
 */
record HeapletBounds(
    List<HeapletLoad> heaplets,
    Speeds speeds,
    double quantum,
    double burst,
    int crossings,
    List<Preemption> preemptions) {
  /** The rates are in bytes a second. A pass over the stacks takes so many seconds. */
  record Speeds(double traceRate, double sweepRate, double cycleRate, double stackScan) {}

  /** The tasks that can take a collector's quanta, and the most that it has of any quantum. */
  record Preemption(TaskSet tasks, double share) {}

  /**
   * What a heaplet needs. A size that has no bound is infinite.
   *
   * @param held its garbage that garbage in other heaplets keeps alive
   * @param freeing the time of two cycles, in which the program allocates
   * @param waits for each collector, how long its garbage can wait for that one
   */
  record Need(double work, double held, double memory, double freeing, List<Double> waits) {}

  /**
   * The needs, if in each period the collectors have so many quanta, and the program allocates in
   * so many.
   *
   * @param served of the heaplets' collectors, and then of the cycle collector if there is one
   */
  List<Need> needs(double[] served, int programQuanta) {
    Need[] needs = new Need[heaplets.size()];
    Arrays.fill(needs, new Need(0, Double.POSITIVE_INFINITY, 0, 0, List.of()));
    // Held garbage is traced, which holds more. From full heaplets down, each round is a bound.
    for (int round = 0; round < needs.length + 2; round++) {
      double[] work = new double[served.length];
      double[] freeing = new double[served.length];
      for (int index = 0; index < served.length; index++) {
        work[index] = index < needs.length ? work(index, needs[index].held()) : cycleWork();
        // What dies just after one cycle begins is free by the end of the next.
        freeing[index] = timeFor(index, 2 * work[index], served[index], programQuanta);
      }
      double[][] waits = waits(freeing);
      for (int index = 0; index < needs.length; index++) {
        HeapletLoad own = heaplets.get(index);
        double wait = longest(waits[index]);
        needs[index] =
            new Need(
                work[index],
                wait == 0 ? 0 : own.allocatedIn(wait, burst),
                (own.live() + own.allocatedIn(wait + freeing[index], burst))
                    * (1 + own.fragmentation()),
                freeing[index],
                Arrays.stream(waits[index]).boxed().toList());
      }
    }
    return List.of(needs);
  }

  Preemption preemptionOf(int collector) {
    return preemptions.isEmpty() ? new Preemption(TaskSet.NONE, 1) : preemptions.get(collector);
  }

  /** The seconds of each period that a collector is sure of, in the long run. */
  double supply(int collector, double served, int programQuanta) {
    Preemption above = preemptionOf(collector);
    // What the tasks leave of a quantum may be too short for a pass over the stacks.
    double usable = above.tasks().isEmpty() ? quantum : quantum - speeds.stackScan();
    return Math.max(
        0, served * usable - above.share() * above.tasks().load() * programQuanta * quantum);
  }

  /** In whole periods. The tasks above it may choose just its quanta. */
  private double timeFor(int collector, double work, double served, int programQuanta) {
    double supply = supply(collector, served, programQuanta);
    Preemption above = preemptionOf(collector);
    return supply == 0
        ? Double.POSITIVE_INFINITY
        : Math.ceil((work + above.share() * above.tasks().workAhead()) / supply)
            * programQuanta
            * quantum;
  }

  /** For each heaplet and each collector, how long the one's garbage can wait for the other. */
  private double[][] waits(double[] freeing) {
    int count = heaplets.size();
    double[][] waits = new double[count][freeing.length];
    // By when a heaplet has freed an object, on paths with one cross-reference fewer.
    double[] freed = new double[count];
    for (int crossed = 0; crossed <= crossings; crossed++) {
      double[] next = new double[count];
      // Descendants come later in the list.
      for (int index = count - 1; index >= 0; index--) {
        for (int holder = 0; holder < count; holder++) {
          if (descends(holder, index)) {
            waits[index][holder] = next[holder];
          } else if (crossed > 0 && crosses(holder, index)) {
            waits[index][holder] = freed[holder];
            // A deletion shades for the cycle collector too, so that can only break a cycle once
            // the garbage that leads to the cycle is gone.
            if (freeing.length > count) {
              waits[index][count] = longest(freed) + freeing[count];
            }
          }
        }
        next[index] = heaplets.get(index).isEmpty() ? 0 : longest(waits[index]) + freeing[index];
      }
      freed = next;
    }
    return waits;
  }

  private static double longest(double[] times) {
    return Arrays.stream(times).max().orElseThrow();
  }

  /**
   * A cycle scans the stacks, for which it may have to wait as long. It then traces the heaplet,
   * scans all of its descendants and the cross set, and sweeps.
   */
  double work(int index, double held) {
    HeapletLoad own = heaplets.get(index);
    return 2 * speeds.stackScan()
        + Math.min(own.heap(), own.live() + held) / speeds.traceRate()
        + IntStream.range(0, heaplets.size()).mapToDouble(other -> workFor(other, index)).sum()
        + own.heap() / speeds.sweepRate();
  }

  /**
   * What a heaplet adds to each cycle of another collector. The cycle collector traces everything,
   * with the garbage that deletions shade, and passes over the cross set.
   */
  double workFor(int heaplet, int collector) {
    HeapletLoad other = heaplets.get(heaplet);
    if (collector == heaplets.size()) {
      return (other.heap() + other.cross()) / speeds.cycleRate();
    }
    return heaplet == collector
        ? 0
        : (descends(heaplet, collector) ? other.heap() : other.cross()) / speeds.traceRate();
  }

  double cycleWork() {
    int count = heaplets.size();
    return 2 * speeds.stackScan()
        + IntStream.range(0, count).mapToDouble(each -> workFor(each, count)).sum();
  }

  /** In a sentence or a table. */
  String titleOf(int collector) {
    return collector < heaplets.size()
        ? "the collector of " + heaplets.get(collector).quoted()
        : "the cycle collector";
  }

  boolean descends(int index, int ancestor) {
    int parent = heaplets.get(index).parent();
    return parent >= 0 && (parent == ancestor || descends(parent, ancestor));
  }

  /** Whether one heaplet can have cross-references to another. */
  boolean crosses(int from, int to) {
    return heaplets.get(from).cross() > 0 && from != to && !descends(from, to);
  }

  /** The first heaplet that one can have cross-references to, or -1. */
  int targetOf(int from) {
    return IntStream.range(0, heaplets.size())
        .filter(to -> crosses(from, to))
        .findFirst()
        .orElse(-1);
  }

  /** The heaplets that can have cross-references. */
  int[] crossers() {
    return IntStream.range(0, heaplets.size()).filter(from -> targetOf(from) >= 0).toArray();
  }

  /** The collectors without whose quanta a heaplet's memory has no bound, of so many. */
  int[] dependencies(int index, int collectors) {
    return IntStream.range(0, collectors)
        .filter(
            starved -> {
              double[] served = new double[collectors];
              Arrays.setAll(served, each -> each == starved ? 0 : 1);
              return Double.isInfinite(needs(served, 0).get(index).memory());
            })
        .toArray();
  }
}
