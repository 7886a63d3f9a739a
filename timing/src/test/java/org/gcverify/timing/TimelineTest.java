package org.gcverify.timing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.gcverify.common.result.Limits;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimelineTest {
  @Provide
  Arbitrary<List<Integer>> ticks() {
    return Arbitraries.integers().between(0, 3).list().ofMinSize(12).ofMaxSize(60);
  }

  /** A tick of 0 is the collector's. In any other the program allocates so many bytes. */
  @net.jqwik.api.Property(seed = "1", tries = 300)
  void theMeasuresAreThoseOfTryingEveryWindow(
      @ForAll("ticks") List<Integer> ticks, @ForAll @IntRange(min = 1, max = 12) int window) {
    Timeline timeline = new Timeline(Limits.none(1));
    for (int tick : ticks) {
      if (tick == 0) {
        timeline.pause(1);
      } else {
        timeline.allocate(tick);
        timeline.compute(1);
      }
    }
    assertThat(timeline.mostPaused(window))
        .isEqualTo(mostIn(ticks.stream().map(tick -> tick == 0 ? 1 : 0).toList(), window));
    assertThat(timeline.maxAllocationRate(window))
        .isEqualTo(mostIn(ticks.stream().filter(tick -> tick > 0).toList(), window) / window);
  }

  private static double mostIn(List<Integer> amounts, int window) {
    return IntStream.range(0, amounts.size())
        .map(from -> amounts.stream().skip(from).limit(window).mapToInt(each -> each).sum())
        .max()
        .orElse(0);
  }

  @ParameterizedTest
  @CsvSource({
    "0.7, 4, 3, 9, UtilizationHolds",
    "0.6, 3, 3, 9, PauseBounded",
    "0.6, 4, 2, 9, AllocationBounded",
    "0.6, 4, 3, 8, HeapSuffices",
    "0.6, 4, 3, 9,"
  })
  void eachBoundOfARunCanBreak(
      double utilization, double pause, double rate, double memory, String broken) {
    Timeline timeline = new Timeline(Limits.none(1));
    timeline.allocate(30);
    timeline.use(9);
    timeline.compute(8);
    timeline.pause(1);
    timeline.pause(3);
    timeline.compute(8);
    Assessment assessment = new Assessment();
    assessment.add(
        Workload.STEADY,
        Simulated.of(timeline, 1, new Simulated.Allowance(10, utilization, pause, rate, memory)),
        10);
    assertThat(assessment.conclude().property()).isEqualTo(Optional.ofNullable(broken));
  }
}
