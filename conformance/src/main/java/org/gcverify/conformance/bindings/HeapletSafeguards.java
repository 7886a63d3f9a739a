package org.gcverify.conformance.bindings;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.input.Spelling;
import org.gcverify.impl.hierarchical.Protocol;

/** The safeguards of the hierarchical collector, and what each is there for. */
final class HeapletSafeguards {
  private HeapletSafeguards() {}

  /** One on/off setting for each part of the protocol. */
  static Safeguard of(Protocol.Part part) {
    Map<String, Object> stresses =
        part == Protocol.Part.CROSS_OVERFLOW ? Map.of("cross-slots", 0) : Map.of();
    return new Safeguard(
        Spelling.fold(part.name()), "off", keptBy(part), purposeOf(part), stresses);
  }

  static List<Safeguard> all() {
    Stream<Safeguard> readings =
        Stream.of(
            new Safeguard(
                "cross-test",
                "figure-8",
                Property.NO_LIVE_FREED,
                "counts a reference to a descendant as a cross-reference"),
            new Safeguard(
                "descendant-scan",
                "not-condemned",
                Property.NO_LIVE_FREED,
                "scans a condemned object until it is deleted"),
            new Safeguard(
                "cycle-collector",
                "off",
                Property.GARBAGE_EVENTUALLY_FREED,
                "breaks garbage cycles that span heaplets"));
    return Stream.concat(Stream.of(Protocol.Part.values()).map(HeapletSafeguards::of), readings)
        .toList();
  }

  private static Property keptBy(Protocol.Part part) {
    return switch (part) {
      case WRITE_BARRIER,
          CROSS_BARRIER,
          ALLOCATE_BLACK,
          DELETION_BARRIER,
          UNCROSS_BARRIER,
          CROSS_OVERFLOW ->
          Property.NO_LIVE_FREED;
      case HOLD_COUNT,
          IN_USE_CHECK,
          DEQUEUE_CHECK,
          UNCROSS_ON_DELETE,
          PIN_MONITOR,
          DANGLING_CHECK ->
          Property.NO_FREE_TOUCHED;
      case ABORT_DELETION -> HierarchicalBinding.NEVER_WAITS;
      case RETIRE_ABORTED -> Property.GARBAGE_EVENTUALLY_FREED;
    };
  }

  private static String purposeOf(Protocol.Part part) {
    return switch (part) {
      case WRITE_BARRIER ->
          "shades an overwritten reference, for its heaplet and the cycle collector";
      case CROSS_BARRIER -> "puts an object on the cross set when it gets a cross-reference";
      case ALLOCATE_BLACK -> "marks objects that are made during a marking";
      case DELETION_BARRIER -> "shades a deleted object's referents for the other collectors";
      case HOLD_COUNT -> "keeps an object from being freed while another collector scans it";
      case ABORT_DELETION -> "lets the sweep go on past a held page, and not wait for it";
      case IN_USE_CHECK -> "keeps the scan of descendants off free blocks";
      case DEQUEUE_CHECK -> "keeps the cycle collector off objects deleted while on its work list";
      case UNCROSS_ON_DELETE -> "takes a deleted object off the cross set";
      case PIN_MONITOR -> "keeps the monitor, with its token, until its object is deleted";
      case UNCROSS_BARRIER ->
          "shades the referents of an object that the cycle collector uncrosses";
      case DANGLING_CHECK ->
          "keeps collectors from following a dead object's reference to a free block";
      case RETIRE_ABORTED -> "keeps new scans from aborting the same deletion for ever";
      case CROSS_OVERFLOW -> "remembers a cross object that finds the array full";
    };
  }
}
