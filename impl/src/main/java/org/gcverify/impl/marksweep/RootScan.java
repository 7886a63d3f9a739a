package org.gcverify.impl.marksweep;

/** When the stacks are scanned. */
public enum RootScan {
  /** All at once, at the start. */
  ATOMIC,
  /** One at a time, once, while marking goes on. */
  PER_THREAD,
  /** At the start, and again at the end until nothing is new. */
  RESCAN
}
