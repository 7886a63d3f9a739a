package org.gcverify.collectors.hierarchical;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcverify.common.result.Limits;
import org.gcverify.impl.hierarchical.Scheduler;
import org.gcverify.impl.hierarchical.Timing;
import org.gcverify.timing.Timeline;

/**
 * Who has each quantum, over one period of the collectors' schedules. Of those released, the
 * highest priority runs, and equals share. The program has the quanta in which none is released.
 */
final class Timetable {
  /** The granularity of the paper's search (4.5). */
  static final int QUANTA = 20;

  private final List<Timing> collectors;
  private final int period;

  /**
   * The heaplets' collectors, and then perhaps the cycle collector. One without a schedule never
   * runs.
   */
  Timetable(List<Timing> collectors) {
    this.collectors = collectors;
    int common = (int) new Scheduler(collectors).period();
    this.period = common * ((QUANTA + common - 1) / common);
  }

  List<Timing> collectors() {
    return collectors;
  }

  int period() {
    return period;
  }

  /** A collector's share of a quantum. */
  double share(int collector, long quantum) {
    Timing own = collectors.get(collector);
    int peers = 0;
    for (Timing other : collectors) {
      if (!own.isReleasedIn(quantum) || (other.isReleasedIn(quantum) && other.outranks(own))) {
        return 0;
      }
      peers += other.isReleasedIn(quantum) && !own.outranks(other) ? 1 : 0;
    }
    return 1.0 / peers;
  }

  double served(int collector) {
    return IntStream.range(0, period).mapToDouble(quantum -> share(collector, quantum)).sum();
  }

  /**
   * Whether a thread of some priority must wait. Any collector may preempt one whose priority is 0.
   */
  boolean isTaken(long quantum, int priority) {
    return collectors.stream()
        .anyMatch(
            each ->
                each.isReleasedIn(quantum)
                    && (each.priority() == 0 || each.priority() >= priority));
  }

  int[] free(int priority) {
    return IntStream.range(0, period).filter(quantum -> !isTaken(quantum, priority)).toArray();
  }

  long collisions(int one, int other) {
    return IntStream.range(0, period)
        .filter(
            quantum ->
                collectors.get(one).isReleasedIn(quantum)
                    && collectors.get(other).isReleasedIn(quantum))
        .count();
  }

  /** The longest wait of such a thread, in quanta, up to two periods. */
  double longestPause(int priority) {
    return twoPeriods(priority).longestPause();
  }

  /** The minimum utilization of such a thread, over a window of so many quanta. */
  double utilization(int priority, double window) {
    double periods = Math.floor(window / period);
    double paused =
        periods * (period - free(priority).length)
            + twoPeriods(priority).mostPaused(window - periods * period);
    return Math.max(0, 1 - paused / window);
  }

  private Timeline twoPeriods(int priority) {
    Timeline timeline = new Timeline(Limits.none(1));
    for (int quantum = 0; quantum < 2 * period; quantum++) {
      if (isTaken(quantum, priority)) {
        timeline.pause(1);
      } else {
        timeline.compute(1);
      }
    }
    return timeline;
  }

  /**
   * This timetable with the fewest more quanta by which the heaplets that have no schedule keep up.
   */
  Optional<Timetable> completed(HeapletBounds bounds) {
    int free = free(0).length;
    for (int taken = 0; taken < free; taken++) {
      int[] counts = new int[bounds.heaplets().size()];
      for (int heaplet = 0; heaplet < counts.length; heaplet++) {
        counts[heaplet] =
            collectors.get(heaplet).isSporadic() ? fewest(bounds, heaplet, free - taken, taken) : 0;
      }
      int spare = taken - IntStream.of(counts).sum();
      if (spare >= 0) {
        // The counts rest on the program not having these quanta.
        counts[
                IntStream.range(0, counts.length)
                    .boxed()
                    .max(Comparator.comparing(each -> counts[each]))
                    .orElseThrow()] +=
            spare;
        return Optional.of(with(counts));
      }
    }
    return Optional.empty();
  }

  /** One more than {@code most} if that is too few. */
  private static int fewest(HeapletBounds bounds, int heaplet, int programQuanta, int most) {
    int low = 0;
    for (int high = most + 1; low < high; ) {
      int middle = (low + high) / 2;
      if (bounds.keepsUp(heaplet, middle, programQuanta)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** Gives each of the first collectors so many of the free quanta, as evenly as can be. */
  Timetable with(int... counts) {
    int[] free = free(0);
    int total = IntStream.of(counts).sum();
    char[][] schedules = new char[counts.length][period];
    Stream.of(schedules).forEach(each -> Arrays.fill(each, '-'));
    int[] given = new int[counts.length];
    for (int turn = 0; turn < total; turn++) {
      int next =
          IntStream.range(0, counts.length)
              .boxed()
              .min(Comparator.comparing(each -> (given[each] + 0.5) / counts[each]))
              .orElseThrow();
      given[next]++;
      schedules[next][free[(int) ((turn + 1L) * free.length / total - 1)]] = 'R';
    }
    List<Timing> all = new ArrayList<>(collectors);
    for (int index = 0; index < counts.length; index++) {
      if (counts[index] > 0) {
        all.set(index, new Timing(new String(schedules[index]), all.get(index).priority()));
      }
    }
    return new Timetable(all);
  }
}
