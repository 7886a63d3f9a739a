package org.gcverify.common.result;

import java.util.List;
import java.util.Map;
import org.gcverify.common.input.Dimension;

/**
 * Public API: a design's bounds on time and space, and runs that test them. Values are in bytes and
 * seconds.
 */
public record Timings(List<Amount> bounds, List<Grid> tables, List<Run> runs, List<Plot> plots) {
  /** A figure, with its name in JSON and its name for people. */
  public record Amount(String key, String label, Dimension unit, double value) {
    public String shown() {
      return unit.show(value);
    }
  }

  /** A table. A row has a name, and then a figure or words for each column. */
  public record Grid(String key, String title, List<Row> rows) {}

  /** One row of a {@link Grid}. */
  public record Row(String name, List<Amount> amounts, Map<String, String> words) {}

  /** What a run measured, beside the bound that a property sets. */
  public record Check(String property, Amount measured, boolean isLowerBound, double bound) {
    /** Covers the rounding of sums of doubles, and nothing else. */
    private static final double ROUNDING = 1e-7;

    public boolean holds() {
      double excess = isLowerBound ? bound - measured.value() : measured.value() - bound;
      return excess <= ROUNDING * (measured.unit() == Dimension.SHARE ? 1 : bound);
    }

    public String shownBound() {
      return (isLowerBound ? "at least " : "at most ") + measured.unit().show(bound);
    }
  }

  /** One workload on the Java collector. */
  public record Run(String workload, long cycles, List<Check> checks) {}

  /** An axis of a {@link Plot}. */
  public record Axis(String label, Dimension unit, boolean isLogarithmic) {}

  /** A point of a {@link Curve}. */
  public record Point(double x, double y) {}

  /** A line of a {@link Plot}. */
  public record Curve(String name, List<Point> points) {}

  /** Some curves over common axes. */
  public record Plot(String title, Axis across, Axis up, List<Curve> curves) {}
}
