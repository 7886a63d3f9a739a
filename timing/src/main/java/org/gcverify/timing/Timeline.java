package org.gcverify.timing;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Timings;

/** A run's pauses, allocations and memory. Its measures are exact: they cover every window. */
public final class Timeline {
  /** How a run ended. */
  public enum Ending {
    FINISHED,
    OUT_OF_MEMORY,
    CUT_OFF
  }

  private static final int MOST_EVENTS = 20_000_000;
  private static final int EVENTS_BETWEEN_CLOCK_READINGS = 4096;
  private static final int MEMORY_BUCKETS = 150;

  /**
   * Keeps an allocation that is just one window later out of that window, whatever the rounding.
   */
  private static final double OPEN_END = 1 - 1e-7;

  private final Limits limits;
  private final DoubleArrayList pauseStarts = new DoubleArrayList();
  // The time paused before each pause, and then in all.
  private final DoubleArrayList pausedBefore = DoubleArrayList.of(0);
  // In the program's own time, as though collection took none.
  private final DoubleArrayList allocationTimes = new DoubleArrayList();
  private final DoubleArrayList allocatedBefore = DoubleArrayList.of(0);
  private final DoubleArrayList memoryTimes = new DoubleArrayList();
  private final DoubleArrayList memory = new DoubleArrayList();
  private double programTime;
  private boolean isPaused;
  private int events;
  private Ending ending = Ending.FINISHED;

  public Timeline(Limits limits) {
    this.limits = limits;
  }

  public double now() {
    return programTime + pausedBefore.topDouble();
  }

  public double programTime() {
    return programTime;
  }

  public void compute(double duration) {
    programTime += duration;
    isPaused = false;
    count();
  }

  public void pause(double duration) {
    if (!isPaused) {
      pauseStarts.add(now());
      pausedBefore.add(pausedBefore.topDouble());
    }
    pausedBefore.push(pausedBefore.popDouble() + duration);
    isPaused = true;
    count();
  }

  public void allocate(double bytes) {
    if (allocationTimes.isEmpty() || allocationTimes.topDouble() != programTime) {
      allocationTimes.add(programTime);
      allocatedBefore.add(allocatedBefore.topDouble());
    }
    allocatedBefore.push(allocatedBefore.popDouble() + bytes);
    count();
  }

  /** So much memory is in use now. */
  public void use(double bytes) {
    if (memory.isEmpty() || memory.topDouble() != bytes) {
      memoryTimes.add(now());
      memory.add(bytes);
    }
  }

  public void runOutOfMemory() {
    ending = Ending.OUT_OF_MEMORY;
  }

  private void count() {
    if (events++ % EVENTS_BETWEEN_CLOCK_READINGS == 0
        && goesOn()
        && (events > MOST_EVENTS || limits.expired())) {
      ending = Ending.CUT_OFF;
    }
  }

  /** False once memory has run out, or a limit is reached. */
  public boolean goesOn() {
    return ending == Ending.FINISHED;
  }

  public Ending ending() {
    return ending;
  }

  /** Some worst window begins with a pause. One that reaches past the run finds no pause there. */
  public double mostPaused(double window) {
    double most = 0;
    int last = 0;
    for (int first = 0; first < pauseStarts.size(); first++) {
      double end = pauseStarts.getDouble(first) + window;
      while (last + 1 < pauseStarts.size() && pauseStarts.getDouble(last + 1) < end) {
        last++;
      }
      last = Math.max(last, first);
      double ofLast = Math.min(lengthOf(last), end - pauseStarts.getDouble(last));
      most = Math.max(most, pausedBefore.getDouble(last) - pausedBefore.getDouble(first) + ofLast);
    }
    return most;
  }

  public double minUtilization(double window) {
    double share = 1 - mostPaused(window) / window;
    return share < 1 - OPEN_END ? 0 : share;
  }

  public double longestPause() {
    return IntStream.range(0, pauseStarts.size()).mapToDouble(this::lengthOf).max().orElse(0);
  }

  private double lengthOf(int pause) {
    return pausedBefore.getDouble(pause + 1) - pausedBefore.getDouble(pause);
  }

  /** Bacon's MMAR. */
  public double maxAllocationRate(double window) {
    double most = 0;
    int past = 0;
    for (int first = 0; first < allocationTimes.size(); first++) {
      double end = allocationTimes.getDouble(first) + window * OPEN_END;
      while (past < allocationTimes.size() && allocationTimes.getDouble(past) < end) {
        past++;
      }
      most = Math.max(most, allocatedBefore.getDouble(past) - allocatedBefore.getDouble(first));
    }
    return most / window;
  }

  public double peakMemory() {
    return memory.doubleStream().max().orElse(0);
  }

  /** From a tenth of a window to a hundred, as far as the run reaches. */
  public List<Timings.Point> utilizationCurve(double around) {
    return IntStream.rangeClosed(-20, 40)
        .mapToDouble(step -> around * Math.pow(10, step / 20.0))
        .filter(window -> window <= now())
        .mapToObj(window -> new Timings.Point(window, minUtilization(window)))
        .toList();
  }

  /** The lowest and the highest point of each stretch, so that no peak is lost. */
  public List<Timings.Point> memoryCurve() {
    int stretch = memory.size() / MEMORY_BUCKETS + 1;
    Comparator<Integer> byMemory = Comparator.comparing(memory::getDouble);
    SortedSet<Integer> kept = new TreeSet<>();
    for (int from = 0; from < memory.size(); from += stretch) {
      List<Integer> samples =
          IntStream.range(from, Math.min(memory.size(), from + stretch)).boxed().toList();
      kept.add(Collections.min(samples, byMemory));
      kept.add(Collections.max(samples, byMemory));
    }
    return kept.stream()
        .map(at -> new Timings.Point(memoryTimes.getDouble(at), memory.getDouble(at)))
        .toList();
  }
}
