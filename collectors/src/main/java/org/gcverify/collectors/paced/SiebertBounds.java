package org.gcverify.collectors.paced;

import java.util.function.DoubleUnaryOperator;

/**
 * Sections 2 to 6 of Siebert (1998). All memory is a share of the heap, and k is the most that is
 * reachable. The theorems of proofs/tla/PacingBounds.tla are about the same formulas.
 */
public final class SiebertBounds {
  /** The induction needs U to fall (8). A program that keeps less has this k too. */
  public static final double LEAST_K = 0.5;

  private static final int HALVINGS = 60;

  private SiebertBounds() {}

  /** U: the allocation that pays for a cycle which begins with so much allocated. */
  public static double allocationInCycle(double allocated) {
    return (1 - allocated) * -Math.expm1(-allocated);
  }

  /** Formula 14. */
  public static double maxAllocated(double k) {
    double atBegin = k + allocationInCycle(k);
    return atBegin + allocationInCycle(atBegin);
  }

  /** Formula 15. */
  public static double maxWork(double k) {
    return 1 / (1 - maxAllocated(k));
  }

  /** Table 3: the k at which the work can reach a limit; 0 if the theorem covers none. */
  public static double reachableFor(double work) {
    return work < maxWork(LEAST_K) ? 0 : root(LEAST_K, 1, k -> maxWork(k) - work);
  }

  /** As {@link #maxAllocated}, if a cycle must also scan all that is allocated within it. */
  public static double maxAllocatedIfNewIsScanned(double k) {
    DoubleUnaryOperator inCycle =
        begin ->
            root(0, 1 - begin, made -> Math.log((1 - begin) / (1 - begin - made)) - begin - made);
    double atBegin = k + inCycle.applyAsDouble(k);
    return atBegin + inCycle.applyAsDouble(atBegin);
  }

  /** Section 2: the fixed ratio that is enough. */
  public static double ratioFor(double k) {
    return 2 / (1 - k);
  }

  /** Footnote 1, for a ratio above 2. */
  public static double maxAllocatedAtRatio(double k, double ratio) {
    return k * ratio / (ratio - 2);
  }

  /** Where a rising function passes zero. */
  private static double root(double from, double to, DoubleUnaryOperator rising) {
    double low = from;
    double high = to;
    for (int round = 0; round < HALVINGS; round++) {
      double middle = (low + high) / 2;
      if (rising.applyAsDouble(middle) < 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
