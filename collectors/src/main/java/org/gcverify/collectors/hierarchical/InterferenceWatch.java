package org.gcverify.collectors.hierarchical;

import static java.util.Objects.requireNonNull;
import static org.gcverify.impl.memory.Memory.NULL;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.gcverify.conformance.design.HeapGraph;
import org.gcverify.conformance.design.Watch;
import org.gcverify.impl.hierarchical.CrossSet;
import org.gcverify.impl.hierarchical.CycleCollector;
import org.gcverify.impl.hierarchical.HeapletCollector;
import org.gcverify.impl.hierarchical.Hierarchy;
import org.gcverify.impl.hierarchical.HierarchyListener;
import org.gcverify.impl.hierarchical.Tracer;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.ObjectSet;
import org.gcverify.impl.memory.Table;
import org.gcverify.impl.tracing.Phase;

/** Recognises each way in which one collector's sweep meets another's marking (3.2, figure 5). */
final class InterferenceWatch implements Watch, HierarchyListener {
  private enum Kind {
    SCAN_BEFORE_DELETION("scan before deletion"),
    ABORTED_SCAN("aborted scan"),
    ABORTED_DELETION("aborted deletion"),
    RESCUE("rescue by a barrier"),
    DEQUEUED_GARBAGE("dequeued garbage"),
    REALLOCATION("reallocation");

    private final String words;

    Kind(String words) {
      this.words = words;
    }
  }

  /** What has happened, during a collector's marking, to objects of the other heaplets. */
  private record History(ObjectSet scanned, ObjectSet missed, Table vacatedBy) {}

  private final Hierarchy hierarchy;
  private final Heap heap;
  private final HeapGraph graph;
  private final List<Scenario> scenarios = new ArrayList<>();
  private final Map<Tracer, History> histories = new HashMap<>();
  private final BitSet seen = new BitSet();
  private final Set<Scenario> unwanted = new HashSet<>();

  InterferenceWatch(Hierarchy hierarchy, List<Tracer> running) {
    this.hierarchy = hierarchy;
    this.heap = hierarchy.machine().heap();
    this.graph = new HeapGraph(hierarchy);
    int positions = 1 + hierarchy.crossSet().slots() + graph.globals();
    for (Tracer sweeper : running) {
      Table vacatedBy = new Table(hierarchy.machine().memory(), positions, running.size());
      histories.put(sweeper, new History(heap.newSet(), heap.newSet(), vacatedBy));
      for (Tracer marker : running) {
        Stream.of(Kind.values())
            .filter(kind -> !sweeper.equals(marker) && makesSense(sweeper, marker, kind))
            .forEach(kind -> scenarios.add(scenario(sweeper, marker, kind)));
      }
    }
  }

  /** The cycle collector deletes nothing, and only its work list has others' objects. */
  private static boolean makesSense(Tracer sweeper, Tracer marker, Kind kind) {
    if (sweeper instanceof CycleCollector) {
      return kind == Kind.ABORTED_SCAN || kind == Kind.RESCUE;
    }
    return switch (kind) {
      case DEQUEUED_GARBAGE, REALLOCATION -> marker instanceof CycleCollector;
      case ABORTED_SCAN -> marker instanceof HeapletCollector;
      default -> true;
    };
  }

  @Override
  public String caption() {
    return "How the sweep of the row's collector meets the marking of the column's";
  }

  @Override
  public List<Scenario> scenarios() {
    return scenarios;
  }

  @Override
  public BitSet seen() {
    return seen;
  }

  @Override
  public void lookOnlyFor(BitSet indices) {
    unwanted.addAll(scenarios);
    indices.stream().mapToObj(scenarios::get).forEach(unwanted::remove);
  }

  private boolean looksFor(Tracer sweeper, Tracer marker, Kind... kinds) {
    return unwanted.isEmpty()
        || Stream.of(kinds).anyMatch(kind -> !unwanted.contains(scenario(sweeper, marker, kind)));
  }

  @Override
  public void scanned(Tracer scanner, int object) {
    if (object != heap.globals()
        && !hierarchy.heapletOf(object).equals(scanner)
        && looksFor(hierarchy.heapletOf(object), scanner, Kind.SCAN_BEFORE_DELETION)
        && hierarchy.isInUse(object)) {
      historyOf(scanner).scanned().add(object);
    }
  }

  @Override
  public void deleting(HeapletCollector deleter, int object) {
    for (Tracer marker : hierarchy.tracers()) {
      if (marker.phase() == Phase.MARKING && !marker.equals(deleter)) {
        History history = historyOf(marker);
        if (history.scanned().contains(object) && !hierarchy.pages().isHeld(object)) {
          note(deleter, marker, Kind.SCAN_BEFORE_DELETION);
        }
        history.scanned().remove(object);
        if (looksForMisses(deleter, marker)
            && (marker.grey().contains(object) || isYetToWalk(marker, object))) {
          history.missed().add(object);
        }
      }
    }
    if (hierarchy.crossSet().hasBit(object)) {
      uncrossing(deleter, object);
    }
  }

  private boolean looksForMisses(Tracer deleter, Tracer marker) {
    return marker instanceof CycleCollector
        ? looksFor(deleter, marker, Kind.DEQUEUED_GARBAGE, Kind.REALLOCATION)
        : looksFor(deleter, marker, Kind.ABORTED_SCAN);
  }

  @Override
  public void uncrossing(Tracer remover, int object) {
    int position = hierarchy.crossSet().positionOf(object);
    for (HeapletCollector marker : hierarchy.heaplets()) {
      if (looksFor(remover, marker, Kind.ABORTED_SCAN)
          && marker.crossAt() != CrossSet.END
          && marker.crossAt() <= position
          && marker.isOutside(object)) {
        historyOf(marker).vacatedBy().set(position, 1 + hierarchy.tracers().indexOf(remover));
      }
    }
  }

  @Override
  public void passedOver(Tracer scanner, int block) {
    if (historyOf(scanner).missed().contains(block) && !hierarchy.isInUse(block)) {
      note(hierarchy.heapletOf(block), scanner, Kind.ABORTED_SCAN);
    }
  }

  @Override
  public void passedEntry(Tracer scanner, int position) {
    int remover = historyOf(scanner).vacatedBy().get(position);
    if (remover != 0) {
      note(hierarchy.tracers().get(remover - 1), scanner, Kind.ABORTED_SCAN);
    }
  }

  @Override
  public void dequeued(Tracer scanner, int block) {
    if (historyOf(scanner).missed().contains(block)) {
      historyOf(scanner).missed().remove(block);
      note(
          hierarchy.heapletOf(block),
          scanner,
          hierarchy.isInUse(block) ? Kind.REALLOCATION : Kind.DEQUEUED_GARBAGE);
    }
  }

  @Override
  public void abortedDeletion(HeapletCollector deleter, Tracer holder) {
    note(deleter, holder, Kind.ABORTED_DELETION);
  }

  /** A rescue is of something live. The barriers shade garbage too. */
  @Override
  public void shadedFor(Tracer shader, Tracer marker, int object) {
    if (looksFor(shader, marker, Kind.RESCUE) && (graph.reachable() & graph.only(object)) != 0) {
      note(shader, marker, Kind.RESCUE);
    }
  }

  @Override
  public void finishedMarking(Tracer marker) {
    History history = historyOf(marker);
    history.scanned().clear();
    history.missed().clear();
    for (int position = 0; position < history.vacatedBy().length(); position++) {
      history.vacatedBy().set(position, 0);
    }
  }

  private boolean isYetToWalk(Tracer marker, int object) {
    return marker instanceof HeapletCollector heaplet
        && heaplet.walkAt() != NULL
        && heaplet.walkAt() <= object
        && hierarchy.heapletOf(object).descendsFrom(heaplet);
  }

  private History historyOf(Tracer marker) {
    return requireNonNull(histories.get(marker));
  }

  private void note(Tracer sweeper, Tracer marker, Kind kind) {
    seen.set(scenarios.indexOf(scenario(sweeper, marker, kind)));
  }

  private static Scenario scenario(Tracer sweeper, Tracer marker, Kind kind) {
    return new Scenario(sweeper.actor().name(), marker.actor().name(), kind.words);
  }
}
