package org.gcverify.impl.marksweep;

/** What the mutator does for the collector while marking is under way. */
public enum Barrier {
  /** Yuasa: shade the overwritten value. */
  DELETION,
  /** Dijkstra: shade the stored value. */
  INSERTION,
  /** Shade both. */
  HYBRID,
  /** Steele: make the written object grey again. */
  STEELE,
  /** Baker: shade what is loaded. */
  READ,
  NONE
}
