package org.gcverify.timing;

import java.util.List;
import java.util.stream.Stream;
import org.gcverify.common.input.Dimension;
import org.gcverify.common.result.Timings;

/** A finished run, with what it measured. */
public record Simulated(Timeline timeline, long cycles, List<Timings.Check> checks) {
  /** The bounds that every run has. */
  public record Allowance(
      double window, double utilization, double pause, double allocationRate, double memory) {}

  public static Simulated of(
      Timeline timeline, long cycles, Allowance bounds, Timings.Check... more) {
    Stream<Timings.Check> common =
        Stream.of(
            utilization(timeline, bounds.window(), bounds.utilization()),
            atMost(
                "PauseBounded",
                "longestPause",
                "longest pause",
                Dimension.TIME,
                timeline.longestPause(),
                bounds.pause()),
            atMost(
                "AllocationBounded",
                "maxAllocationRate",
                "maximum allocation rate",
                Dimension.RATE,
                timeline.maxAllocationRate(bounds.window()),
                bounds.allocationRate()),
            memory(timeline, bounds.memory()));
    return new Simulated(timeline, cycles, Stream.concat(common, Stream.of(more)).toList());
  }

  /** Tasks have response times in place of a bound on pauses, and have no even rate. */
  public static Simulated ofTasks(
      Timeline timeline,
      long cycles,
      double window,
      double utilization,
      double memory,
      Timings.Check... more) {
    Stream<Timings.Check> common =
        Stream.of(utilization(timeline, window, utilization), memory(timeline, memory));
    return new Simulated(timeline, cycles, Stream.concat(common, Stream.of(more)).toList());
  }

  private static Timings.Check utilization(Timeline timeline, double window, double least) {
    return new Timings.Check(
        Assessment.UTILIZATION_HOLDS,
        new Timings.Amount(
            "minUtilization",
            "minimum utilization",
            Dimension.SHARE,
            timeline.minUtilization(window)),
        true,
        least);
  }

  private static Timings.Check memory(Timeline timeline, double most) {
    return atMost(
        Assessment.HEAP_SUFFICES,
        "peakMemory",
        "peak memory",
        Dimension.SIZE,
        timeline.peakMemory(),
        most);
  }

  public static Timings.Check atMost(
      String property, String key, String label, Dimension unit, double measured, double bound) {
    return new Timings.Check(
        property, new Timings.Amount(key, label, unit, measured), false, bound);
  }
}
