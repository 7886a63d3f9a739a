package org.gcverify.conformance.bindings;

import java.util.List;
import java.util.Map;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.input.Spelling;
import org.gcverify.impl.metronome.Rule;

/** The safeguards of the Metronome and of its nursery, and what each is there for. */
final class MovingSafeguards {
  private static final Property LIVE = Property.NO_LIVE_FREED;
  private static final Map<String, Object> ARRAYS = Map.of("longest-array", 2);
  private static final Map<String, Object> MOVES = Map.of("spare-blocks", 1);

  static final List<Safeguard> OF_THE_HEAP =
      List.of(
          of(Rule.WRITE_BARRIER, LIVE, "shades an overwritten reference", Map.of()),
          of(Rule.ALLOCATE_BLACK, LIVE, "marks objects that are made during a marking", Map.of()),
          of(
              Rule.READ_BARRIER,
              Property.CONTENTS_PRESERVED,
              "follows the forwarding pointer of what is loaded",
              Map.of()),
          of(
              Rule.FIX_STACKS,
              Property.CONTENTS_PRESERVED,
              "points the stacks to the copy when an object moves",
              Map.of()),
          of(
              Rule.SHADE_COPY,
              LIVE,
              "has the write barrier shade the copy, and not the old one",
              Map.of()),
          of(Rule.REDIRECT, LIVE, "has the marking point each field to to-space", Map.of()),
          of(
              Rule.KEEP_FROM_SPACE,
              LIVE,
              "keeps an old copy until the next marking is over",
              Map.of()),
          of(
              Rule.MOVE_ONCE,
              Property.CONTENTS_PRESERVED,
              "keeps an object in place while its old copy exists",
              MOVES),
          of(
              Rule.RELEASE_ARRAYLETS,
              MovingProperties.ARRAYLETS_ACCOUNTED,
              "frees the arraylets of a dead array",
              ARRAYS));

  static final List<Safeguard> OF_THE_NURSERY =
      List.of(
          of(
              Rule.REMEMBERED_SET,
              LIVE,
              "records each mature field that points into the nursery",
              Map.of()),
          of(Rule.EVACUATE_BEFORE_ROOTS, LIVE, "empties the nursery before the snapshot", Map.of()),
          of(Rule.EVACUATE_BEFORE_SWEEP, LIVE, "empties the nursery before the sweep", Map.of()),
          of(Rule.PROMOTE_BLACK, LIVE, "marks an object that is promoted during a cycle", Map.of()),
          of(
              Rule.FORWARD_REMEMBERED,
              LIVE,
              "follows a remembered field when its holder has moved",
              Map.of()),
          of(
              Rule.OFF_BEAT_BLACK,
              LIVE,
              "marks all that is handed off during a cycle, old copies too",
              Map.of()),
          of(
              Rule.OFF_BEAT_BARRIER,
              LIVE,
              "has the barrier's range test take an off-beat page for mature",
              Map.of()),
          of(
              Rule.RESERVE_ROOM,
              Property.CYCLE_TERMINATES,
              "keeps room in the heap for all that is outside it",
              Map.of("control", "allocation")),
          of(
              Rule.CHARGE_ARRAYLETS,
              MovingProperties.EVACUATION_BOUNDED,
              "charges a pre-tenured arraylet to the nursery",
              ARRAYS));

  private MovingSafeguards() {}

  private static Safeguard of(
      Rule rule, Property keeps, String purpose, Map<String, Object> stresses) {
    return new Safeguard(Spelling.fold(rule.name()), "off", keeps, purpose, stresses);
  }
}
