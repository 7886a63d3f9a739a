package org.gcverify.collectors.hierarchical;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Finds schedules for the collectors that a design leaves open. It only proposes: the timetable
 * that it returns is judged like any other.
 */
final class SchedulePlanner {
  /** A longer period is dealt out several quanta at a time. */
  private static final int MOST_SHARES = 60;

  private final HeapletBounds bounds;
  private final Timetable given;
  private final int collectors;
  private final double[] servedAnyway;
  // For each heaplet, the open collectors that its memory depends on.
  private final List<int[]> helpers;

  private SchedulePlanner(HeapletBounds bounds, Timetable given) {
    this.bounds = bounds;
    this.given = given;
    this.collectors = given.collectors().size();
    this.servedAnyway = given.served();
    this.helpers =
        IntStream.range(0, bounds.heaplets().size())
            .mapToObj(index -> bounds.dependencies(index, collectors))
            .map(all -> IntStream.of(all).filter(given::isOpen).toArray())
            .toList();
  }

  /** The timetable that takes the fewest of the program's quanta, of those that were tried. */
  static Optional<Timetable> complete(HeapletBounds bounds, Timetable given) {
    SchedulePlanner planner = new SchedulePlanner(bounds, given);
    int own = given.programQuanta();
    int share = 1 + (own - 1) / MOST_SHARES;
    return IntStream.iterate(0, taken -> taken < own, taken -> taken + share)
        .mapToObj(taken -> planner.deal(taken, share, given.allocatingQuanta(own - taken)))
        .flatMap(Optional::stream)
        .findFirst()
        .map(given::with);
  }

  private Optional<int[]> deal(int quanta, int share, int programQuanta) {
    double[] ample = servedAnyway.clone();
    Arrays.setAll(ample, each -> given.isOpen(each) ? given.period() : ample[each]);
    List<HeapletBounds.Need> atBest = bounds.needs(ample, given.allocatingQuanta());
    int[] counts = new int[collectors];
    int last = 0;
    for (int dealt = 0; ; dealt += share) {
      double[] served = new double[collectors];
      Arrays.setAll(served, each -> servedAnyway[each] + counts[each]);
      List<HeapletBounds.Need> needs = bounds.needs(served, programQuanta);
      OptionalInt lacking =
          IntStream.range(0, needs.size())
              .filter(index -> helpers.get(index).length > 0 && !fits(needs, index))
              .filter(index -> canBeHelped(atBest, index) || isStarved(index, counts))
              .findFirst();
      if (dealt == quanta) {
        return lacking.isEmpty() ? Optional.of(counts) : Optional.empty();
      }
      // Spare quanta are dealt too, since the needs rest on the program not having them.
      if (lacking.isPresent()) {
        last =
            IntStream.of(helpers.get(lacking.getAsInt()))
                .boxed()
                .max(Comparator.comparing(each -> gain(needs, each, counts[each], share)))
                .orElseThrow();
      }
      counts[last] += share;
    }
  }

  private boolean fits(List<HeapletBounds.Need> needs, int index) {
    return needs.get(index).memory() <= bounds.heaplets().get(index).heap();
  }

  /** For a heaplet whose own schedule is too slow, starving the program is no help. */
  private boolean canBeHelped(List<HeapletBounds.Need> atBest, int index) {
    return given.isOpen(index) ? Double.isFinite(atBest.get(index).memory()) : fits(atBest, index);
  }

  private boolean isStarved(int index, int[] counts) {
    return IntStream.of(helpers.get(index)).anyMatch(each -> counts[each] == 0);
  }

  /** How much shorter more quanta make a collector's cycle. */
  private double gain(List<HeapletBounds.Need> needs, int collector, double count, int more) {
    double work = collector < needs.size() ? needs.get(collector).work() : bounds.cycleWork();
    return work / count - work / (count + more);
  }
}
