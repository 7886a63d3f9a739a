package org.gcverify.conformance.bindings;

import java.util.List;
import org.gcverify.conformance.design.Property;

/** The properties of the Metronome and of its nursery, beside the common ones. */
final class MovingProperties {
  static final Property TO_SPACE =
      new Property(
          "ToSpaceInvariant",
          Property.Kind.INVARIANT,
          "No stack refers to the old copy of an object.");
  static final Property ARRAYLETS_ACCOUNTED =
      new Property(
          "ArrayletsAccounted",
          Property.Kind.INVARIANT,
          "Each arraylet is free or part of exactly one array. Claimed if an array can have one.");
  static final Property REMEMBERED_SET_COMPLETE =
      new Property(
          "RememberedSetComplete",
          Property.Kind.INVARIANT,
          "The evacuation will find each live mature field that points into the nursery.");
  static final Property EVACUATION_BOUNDED =
      new Property(
          "EvacuationBounded",
          Property.Kind.INVARIANT,
          "The nursery's objects, entries and arraylets together fit its size.");
  static final Property SPACE_REUSED_IN_TIME =
      new Property(
          "SpaceReusedInTime",
          Property.Kind.SPEC_ONLY,
          "Garbage, old copies and off-beat pages are usable again within cycle-bound major"
              + " cycles.");

  static final Property OFF_BEAT_RELEASED_IN_TIME =
      new Property(
          "OffBeatReleasedInTime",
          Property.Kind.SPEC_ONLY,
          "An off-beat page is back in reserve by the end of the second sweep that begins after its"
              + " handoff.");

  /** Those that need the ghost variables of Forwarding.tla. */
  static final List<Property> OF_HISTORY =
      List.of(
          Property.CONTENTS_PRESERVED,
          Property.REFINES,
          Property.REFINES_PROTOCOL,
          SPACE_REUSED_IN_TIME,
          OFF_BEAT_RELEASED_IN_TIME);

  private MovingProperties() {}
}
