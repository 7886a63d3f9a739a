package org.gcverify.timing;

import org.gcverify.common.input.Spelling;

/** When a program allocates. All keep to the same rate, and run ahead of it by at most a burst. */
public enum Workload {
  STEADY,
  /** Saves up a whole burst, and spends it at once. */
  BURSTY,
  /** Saves up while the collector frees, and spends while it marks. */
  ADVERSARIAL;

  /** Where no figure says how much survives: a tenth, or for the adversary everything. */
  public double survival() {
    return this == ADVERSARIAL ? 1 : 0.1;
  }

  @Override
  public String toString() {
    return Spelling.fold(name());
  }
}
