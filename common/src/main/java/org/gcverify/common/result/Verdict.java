package org.gcverify.common.result;

import java.util.Locale;

/** What was shown. */
public enum Verdict {
  /** The search was complete and found nothing. */
  HOLDS,
  /** A limit was reached or an engine failed. */
  INCONCLUSIVE,
  /** There is a counterexample, or the spec and the Java disagree. */
  VIOLATED;

  /** The verdict on two claims together. */
  public Verdict and(Verdict other) {
    return compareTo(other) >= 0 ? this : other;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
