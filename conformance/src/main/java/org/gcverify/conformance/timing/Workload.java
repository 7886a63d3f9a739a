package org.gcverify.conformance.timing;

import org.gcverify.conformance.input.Spelling;

/** When a program allocates. All keep to the same rate, and run ahead of it by at most a burst. */
enum Workload {
  STEADY,
  /** Saves up a whole burst, and spends it at once. */
  BURSTY,
  /** Saves up while the collector frees, and spends while it marks. */
  ADVERSARIAL;

  /** Where no figure says how much survives: a tenth, or for the adversary everything. */
  double survival() {
    return this == ADVERSARIAL ? 1 : 0.1;
  }

  @Override
  public String toString() {
    return Spelling.fold(name());
  }
}
