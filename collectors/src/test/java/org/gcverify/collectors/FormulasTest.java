package org.gcverify.collectors;

import static org.assertj.core.api.Assertions.assertThat;

import org.assertj.core.api.Assertions;
import org.assertj.core.data.Offset;
import org.gcverify.collectors.metronome.MetronomeEquations;
import org.gcverify.collectors.paced.SiebertBounds;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The figures of the papers, and the slips that docs/findings.md records. */
class FormulasTest {
  private static final MetronomeEquations NURSERY = new MetronomeEquations(20, 0.1, 150, 600, 75);
  private static final MetronomeEquations PLAIN = NURSERY.withoutNursery();
  private static final Offset<Double> FOUR_PLACES = Offset.offset(5e-5);

  @ParameterizedTest
  @CsvSource({
    "0, 0, 1",
    "0.5, 0.849, 6.61",
    "0.66667, 0.925, 13.38",
    "0.7, 0.936, 15.72",
    "0.75, 0.951, 20.45",
    "0.8, 0.964, 27.65",
    "0.85, 0.975, 39.77",
    "0.9, 0.984, 64.21",
    "0.95, 0.993, 137.9",
    "0.975, 0.996, 285.8"
  })
  void siebertsTablesFollowFromHisFormulas(double k, double allocated, double work) {
    assertThat(SiebertBounds.maxAllocated(k)).isCloseTo(allocated, Offset.offset(5e-4));
    assertThat(SiebertBounds.maxWork(k)).isCloseTo(work, Assertions.withinPercentage(0.2));
    assertThat(SiebertBounds.reachableFor(work * 1.002)).isCloseTo(k, Offset.offset(1e-3));
    assertThat(1 + (k - 1) * Math.exp((1 - k) * Math.exp(-k) - 1 - k))
        .as("the closed form")
        .isCloseTo(SiebertBounds.maxAllocated(k), FOUR_PLACES);
  }

  @Test
  void siebertsIntegralLeavesOutTheNewObjects() {
    double made = SiebertBounds.allocationInCycle(0.8);
    assertThat(Math.log(0.2 / (0.2 - made))).as("the progress").isCloseTo(0.8, FOUR_PLACES);
    assertThat(SiebertBounds.maxAllocatedIfNewIsScanned(0.8)).isCloseTo(0.9698, FOUR_PLACES);
  }

  @Test
  void thePrintedInversesDoNotInvertAndTheDerivedOnesDo() {
    double plain = PLAIN.heapMultiplier(0.7);
    double young = NURSERY.heapMultiplier(0.7);
    assertThat(plain).isCloseTo(2.5217, FOUR_PLACES);
    assertThat(NURSERY.dilation(0.7)).isCloseTo(0.9378, FOUR_PLACES);
    assertThat(young).isCloseTo(1.1276, FOUR_PLACES);
    double perByte = 1 / 150.0 + 1 / 600.0;
    assertThat((plain - 1) / (3 * 20 * perByte + plain - 1))
        .as("10")
        .isCloseTo(0.7527, FOUR_PLACES);
    assertThat(1 - 3 * 2 * perByte * (1 + 2 / 75.0) / (young - 1))
        .as("11")
        .isCloseTo(0.5976, FOUR_PLACES);
    assertThat(PLAIN.utilizationIn(plain, 1, 0)).isCloseTo(0.7, FOUR_PLACES);
    assertThat(NURSERY.utilizationIn(young, 1, 0)).isCloseTo(0.7, FOUR_PLACES);
  }

  @Test
  void theMultiplierFallsShortOfEquationSix() {
    assertThat(PLAIN.heapMultiplier(0.7) * 1.125).isCloseTo(2.8370, FOUR_PLACES);
    assertThat(PLAIN.heapSize(0.7, 1, 0.125)).isCloseTo(2.9492, FOUR_PLACES);
    assertThat(PLAIN.heapMultiplier(0.9)).isFinite();
    assertThat(PLAIN.heapSize(0.9, 1, 0.125)).isInfinite();
  }

  @Test
  void theBranchesOfEquationFourteenMeetBelowThePrintedThreshold() {
    double meeting = 75 / MetronomeEquations.gamma(0.7) / 0.1;
    assertThat(NURSERY.rateIntoHeap(meeting + 1e-6, 0.7)).isCloseTo(meeting * 0.1, FOUR_PLACES);
    assertThat(NURSERY.rateIntoHeap(750, 0.7))
        .as("where the printed first branch gives 75")
        .isCloseTo(460.7143, FOUR_PLACES);
  }

  @Test
  void atTheCrossoverBothNeedTheSameHeap() {
    MetronomeEquations half = new MetronomeEquations(20, 0.5, 150, 600, 75);
    double crossover = half.crossoverUtilization();
    assertThat(half.heapMultiplier(crossover))
        .isCloseTo(PLAIN.heapMultiplier(crossover), FOUR_PLACES);
    assertThat(half.crossoverSurvival(crossover)).isCloseTo(0.5, FOUR_PLACES);
  }
}
