package org.gcverify.timing;

/**
 * A token bucket, which says how many objects a {@link Workload} allocates in each step of time.
 */
public final class Budget {
  private final Workload workload;
  private final double step;
  private final double perStep;
  private final double depth;
  private double tokens;

  /** The rate is in objects a second. */
  public Budget(Workload workload, double rate, double burst, double step) {
    this.workload = workload;
    this.step = step;
    this.perStep = rate * step;
    this.depth = workload == Workload.STEADY ? 0 : rate * burst;
  }

  public long next(boolean isMarking) {
    tokens += perStep;
    double spare =
        switch (workload) {
          case STEADY -> tokens;
          case BURSTY -> tokens >= depth ? tokens : 0;
          case ADVERSARIAL -> isMarking ? tokens : Math.max(0, tokens - depth);
        };
    tokens -= (long) spare;
    return (long) spare;
  }

  /** The objects by which it can be ahead of its rate. One is for the rounding to whole objects. */
  public double lead() {
    return depth + 1;
  }

  /** The most objects that it can give in a window of the program's own time. */
  public double mostIn(double window) {
    return lead() + perStep * Math.ceil(window / step - 1e-9);
  }
}
