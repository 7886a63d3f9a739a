package org.gcverify.conformance.design;

/**
 * Public API: what can be renamed without changing how a design behaves. Objects cannot, since
 * sweeps go in address order; but see {@link Probe#renaming}.
 */
public enum Symmetry {
  NONE,
  /** The slots of one stack. */
  SLOTS,
  /** Those, and the mutator threads. */
  SLOTS_AND_THREADS
}
