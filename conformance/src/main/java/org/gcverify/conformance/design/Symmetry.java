package org.gcverify.conformance.design;

/**
 * What can be renamed without changing how a design behaves. Objects never can: every collector
 * here passes over them in address order.
 */
public enum Symmetry {
  NONE,
  /** The slots of one stack. */
  SLOTS,
  /** Those, and the mutator threads. */
  SLOTS_AND_THREADS
}
