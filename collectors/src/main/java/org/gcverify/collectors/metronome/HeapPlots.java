package org.gcverify.collectors.metronome;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gcverify.common.input.Dimension;
import org.gcverify.common.result.Timings;

/** The heap against the utilization: figures 4 and 5 of Bacon et al. */
final class HeapPlots {
  private static final double LARGEST_PLOTTED = 6;

  private HeapPlots() {}

  static Timings.Plot of(MetronomeEquations generational, int speedUp) {
    double rate = speedUp * generational.allocationRate();
    List<Timings.Curve> curves = new ArrayList<>();
    for (double survival : new TreeSet<>(List.of(0.05, 0.25, 0.5, generational.survival()))) {
      MetronomeEquations varied =
          new MetronomeEquations(
              rate,
              survival,
              generational.traceRate(),
              generational.sweepRate(),
              generational.nurseryRate());
      if (curves.isEmpty()) {
        curves.add(curve("no nursery", varied.withoutNursery()));
      }
      curves.add(curve(Dimension.SHARE.show(survival) + " survive", varied));
    }
    return new Timings.Plot(
        "Heap against utilization, at " + Dimension.RATE.show(rate),
        new Timings.Axis("utilization", Dimension.SHARE, false),
        new Timings.Axis("heap multiplier", Dimension.NUMBER, false),
        curves);
  }

  private static Timings.Curve curve(String name, MetronomeEquations equations) {
    return new Timings.Curve(
        name,
        IntStream.rangeClosed(0, 60)
            .mapToDouble(step -> 1 + (LARGEST_PLOTTED - 1) * Math.pow(step / 60.0, 3))
            .mapToObj(
                multiplier ->
                    new Timings.Point(equations.utilizationIn(multiplier, 1, 0), multiplier))
            .toList());
  }
}
