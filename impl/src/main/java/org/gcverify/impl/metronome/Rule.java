package org.gcverify.impl.metronome;

/** A part of the Metronome or of its nursery that can be taken away, to show what it is for. */
public enum Rule {
  WRITE_BARRIER,
  ALLOCATE_BLACK,
  READ_BARRIER,
  FIX_STACKS,
  SHADE_COPY,
  REDIRECT,
  KEEP_FROM_SPACE,
  MOVE_ONCE,
  RELEASE_ARRAYLETS,
  // The rest are for a heap with a nursery.
  REMEMBERED_SET,
  EVACUATE_BEFORE_ROOTS,
  EVACUATE_BEFORE_SWEEP,
  PROMOTE_BLACK,
  FORWARD_REMEMBERED,
  OFF_BEAT_BLACK,
  OFF_BEAT_BARRIER,
  RESERVE_ROOM,
  CHARGE_ARRAYLETS,
  CHARGE_REFERENCES,
  SCAN_ARRAYLETS,
  FILTER_YOUNG_YOUNG,
  FILTER_YOUNG_OLD,
  FILTER_OLD_YOUNG,
  FILTER_OLD_OLD
}
