package org.gcverify.impl.beats;

/** How a burst of allocation is kept from taking the mutator's time. */
public enum Control {
  /** 4.2: an evacuation is cut short when the quantum expires. */
  COLLECTION,
  /** 4.1: the nursery shrinks to what can be evacuated in time. */
  ALLOCATION,
  /** There is no nursery. */
  NONE
}
