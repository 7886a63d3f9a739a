package org.gcverify.conformance.explore;

/**
 * Which random runs to make. Each has a number, which with the seed decides all its choices.
 *
 * @param runs the numbers are below this
 * @param first the first number; the others follow it in strides
 */
public record Sample(long seed, long runs, int first, int stride) {
  public static final long USUAL_SEED = 1;
  public static final long USUAL_RUNS = 20_000;

  public static Sample of(long runs) {
    return new Sample(USUAL_SEED, runs, 0, 1);
  }
}
