package org.gcverify.collectors.metronome;

/**
 * Equations 1 to 14 of Bacon et al. (LCTES 2005), with derived inverses for 10 and 11. The theorems
 * of proofs/tla/MetronomeBounds.tla are about the same formulas. A size that does not exist is
 * infinite.
 *
 * <p>A <em>load</em> is the allocation into the mature heap in a second of the major cycle's time.
 *
 * @param survival 1 without a nursery
 * @param nurseryRate infinite without a nursery
 */
public record MetronomeEquations(
    double allocationRate,
    double survival,
    double traceRate,
    double sweepRate,
    double nurseryRate) {
  /** An object can take three cycles to free (3.3). */
  private static final int CYCLES = 3;

  public MetronomeEquations withoutNursery() {
    return new MetronomeEquations(
        allocationRate, 1, traceRate, sweepRate, Double.POSITIVE_INFINITY);
  }

  /**
   * For allocation in bursts, which can flood a nursery at any rate (equation 14). All of it may
   * then reach the mature heap, and the survivors may be copied as well.
   */
  MetronomeEquations flooded() {
    return new MetronomeEquations(allocationRate, 1, traceRate, sweepRate, nurseryRate / survival);
  }

  /** With so many more seconds in each cycle, which traces so much. */
  MetronomeEquations slowedBy(double seconds, double live) {
    return new MetronomeEquations(
        allocationRate,
        survival,
        traceRate / (1 + seconds * traceRate / live),
        sweepRate,
        nurseryRate);
  }

  /** Equation 1. */
  public static double gamma(double utilization) {
    return utilization / (1 - utilization);
  }

  /** Equation 4. */
  public double dilation(double utilization) {
    return 1 - allocationRate * survival / nurseryRate * gamma(utilization);
  }

  private double load(double utilization) {
    return dilation(utilization) > 0
        ? allocationRate * survival * gamma(utilization) / dilation(utilization)
        : Double.POSITIVE_INFINITY;
  }

  /** The inverse of {@link #load}, with equation 2. */
  private double utilizationUnder(double load) {
    return load <= 0 ? 0 : load / (load + allocationRate * survival * (1 + load / nurseryRate));
  }

  /** Equations 3 and 5. */
  public double extraSpace(double utilization, double live, double heap) {
    return load(utilization) * (live / traceRate + heap / sweepRate);
  }

  /** Equations 8 and 9, which leave the fragmentation out of the swept space. */
  public double heapMultiplier(double utilization) {
    return heapSize(utilization, 1, 0);
  }

  /** Equation 6, solved for s. */
  public double heapSize(double utilization, double live, double fragmentation) {
    double load = CYCLES * load(utilization);
    double margin = 1 - load * (1 + fragmentation) / sweepRate;
    return margin > 0
        ? live * (1 + fragmentation) * (1 + load / traceRate) / margin
        : Double.POSITIVE_INFINITY;
  }

  /** The inverse of {@link #heapSize}; 0 if the heap has no room to spare. */
  public double utilizationIn(double heap, double live, double fragmentation) {
    return utilizationUnder(
        (heap / (1 + fragmentation) - live) / (live / traceRate + heap / sweepRate) / CYCLES);
  }

  /** What ever larger heaps approach. */
  public double utilizationLimit(double fragmentation) {
    return utilizationUnder(sweepRate / (1 + fragmentation) / CYCLES);
  }

  /** Equation 12: below this utilization the nursery saves space. */
  public double crossoverUtilization() {
    return nurseryRate
        * (1 - survival)
        / (allocationRate * survival + nurseryRate * (1 - survival));
  }

  /** Equation 13: below this survival the nursery saves space. */
  public double crossoverSurvival(double utilization) {
    return nurseryRate / (nurseryRate + allocationRate * gamma(utilization));
  }

  /** Equation 14, with the threshold at which its branches meet. */
  public double rateIntoHeap(double rate, double utilization) {
    double capacity = nurseryRate / gamma(utilization);
    return rate * survival <= capacity ? rate * survival : rate - capacity * (1 / survival - 1);
  }
}
