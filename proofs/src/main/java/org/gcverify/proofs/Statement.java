package org.gcverify.proofs;

import java.util.List;
import java.util.Optional;

/**
 * One of gcverify's theorems about a protocol, in words for a reviewer.
 *
 * @param says what holds for any size
 * @param assumes what its protocol takes for granted
 * @param leaves what a collector that refines the protocol has only from searches within bounds
 */
public record Statement(List<String> theorems, String says, String assumes, String leaves) {
  private static final String UNIPROCESSOR =
      "One thread runs at a time, and an operation and its barrier are one step. ";

  private static final String MULTIPROCESSOR =
      "Memory is sequentially consistent, and each step makes one shared access. To claim a free"
          + " block is atomic, and so is to free one. ";

  private static final String WEAK_FIELDS =
      "The step that ends a marking has gone through all weak fields of marked objects.";

  private static final String MARKING_LEAVES =
      "That no free block is used, the order of the sweep, the allocator, and all liveness.";

  private static final List<Statement> ALL =
      List.of(
          new Statement(
              List.of("Snapshot"),
              "Marking from a snapshot frees no reachable object. Without ambiguous roots, it marks"
                  + " nothing that was garbage when it began.",
              UNIPROCESSOR
                  + "One step scans all stacks, a store shades what it overwrites, and new objects"
                  + " are black. "
                  + WEAK_FIELDS,
              MARKING_LEAVES),
          new Statement(
              List.of("Insertion"),
              "Marking by incremental update frees no reachable object.",
              UNIPROCESSOR
                  + "A store shades its value or has its holder scanned again, and the step that"
                  + " ends a marking finds all stacks marked. "
                  + WEAK_FIELDS,
              MARKING_LEAVES),
          new Statement(
              List.of("ReadBarrier"),
              "Marking behind a read barrier frees no reachable object.",
              UNIPROCESSOR
                  + "One step scans all stacks, a load shades its value, and new objects are black."
                  + " "
                  + WEAK_FIELDS,
              MARKING_LEAVES),
          new Statement(
              List.of("Hybrid"),
              "Marking that scans each stack once, at any time, frees no reachable object.",
              UNIPROCESSOR
                  + "A store shades both the old value and the new, and new objects are black. "
                  + WEAK_FIELDS,
              MARKING_LEAVES),
          new Statement(
              List.of("Compaction"),
              "Whenever the program runs, all that it can reach is allocated, and is the same graph"
                  + " as in a heap that never moves. Objects may be moved and updated in any"
                  + " order.",
              UNIPROCESSOR
                  + "Marking is from a snapshot, no field is weak, and the program waits during a"
                  + " whole compaction. An object is moved in one step.",
              "That no free block is used, that the holes are closed, and all liveness."),
          new Statement(
              List.of("Semispaces", "Replication"),
              "No block that the program can reach is freed, and the copies that it uses are the"
                  + " same graph as in a heap that never moves.",
              UNIPROCESSOR
                  + "An object is copied in one step, and one step updates all stacks. A read"
                  + " barrier keeps the program in to-space, or else its stores are logged.",
              "That no free block is used, that to-space has room, and all liveness."),
          new Statement(
              List.of("Forwarding", "Handoff"),
              "No block that the program can reach is freed, and through the forwarding pointers it"
                  + " sees the same graph as in a heap that never moves. With a nursery, every"
                  + " reference into it is remembered, and a handoff may come at any step.",
              UNIPROCESSOR
                  + "One step moves an object and updates all stacks. An old object moves only"
                  + " between a sweep and the next marking.",
              "That no free block is used, pages and arraylets, and all liveness."),
          new Statement(
              List.of("Heaplets"),
              "In any tree of heaplets, no reachable object is freed and no free block is used,"
                  + " wherever in a scan a deletion comes. Hold counts are exact, and every live"
                  + " object with a cross-reference is on the cross set.",
              UNIPROCESSOR
                  + "A deletion and its barrier are one step too, but for the freeing of a block"
                  + " whose page is held. A collector may test any block's header for use. Before"
                  + " it frees a retired block, it reads in one step what each collector has open.",
              "Monitors and their tokens, the array of the cross set, and all liveness."),
          new Statement(
              List.of("Counting"),
              "Neither the counts nor the backup trace free a reachable object. Each count is exact"
                  + " or stuck, and no reference dangles.",
              UNIPROCESSOR
                  + "The heap is finite. Counts free nothing during a backup cycle, and all dead"
                  + " objects let go of their references before any is swept.",
              "That no free block is used, the bitmap of the sweep, and all liveness."),
          new Statement(
              List.of("OnTheFly"),
              "With any number of mutators, no object is freed that is reachable from a global, a"
                  + " stack, or a local in mid-operation.",
              MULTIPROCESSOR
                  + "Each mutator answers a handshake at its own time, between two operations. A"
                  + " request goes to all at once, which only lets some answer sooner, and an"
                  + " answer hands over its list in the same store. Every object has a field.",
              "The memory models tso and relaxed, that no free block is used, the encoding of"
                  + " mailboxes and lists, and all liveness."),
          new Statement(
              List.of("RacingHeaplets"),
              "In any tree of heaplets with a processor for each thread, no reachable object is"
                  + " freed and no free block is used. Every live object with a cross-reference has"
                  + " the cross bit.",
              MULTIPROCESSOR
                  + "The threads are finitely many. A loop that retries a compare-and-swap takes"
                  + " effect at its last access. Any thread may read any block's header.",
              "The memory models tso and relaxed, the encoding of headers, and all liveness."));

  /** Empty for a theorem about numbers. */
  public static Optional<Statement> of(String theorem) {
    return ALL.stream().filter(each -> each.theorems.contains(theorem)).findFirst();
  }

  /** As three paragraphs. */
  public List<String> paragraphs() {
    return List.of(
        "It says: " + says, "It assumes: " + assumes, "Checked within bounds only: " + leaves);
  }
}
