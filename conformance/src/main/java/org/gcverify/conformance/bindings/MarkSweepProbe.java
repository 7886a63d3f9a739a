package org.gcverify.conformance.bindings;

import java.util.Optional;
import java.util.SortedMap;
import java.util.function.IntPredicate;
import org.gcverify.conformance.design.Colour;
import org.gcverify.conformance.design.HeapGraph;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.symmetry.Renaming;
import org.gcverify.conformance.tla.State;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.marksweep.MarkSweep;
import org.gcverify.impl.marksweep.RootScan;
import org.gcverify.impl.memory.HeapView;
import org.gcverify.impl.tracing.FieldCursor;
import org.gcverify.impl.tracing.Phase;

/** A {@link MarkSweep} in the terms of MarkSweep.tla. */
final class MarkSweepProbe implements Probe {
  private final MarkSweep collector;
  private final RootScan rootScan;
  private final HeapView heap;
  private final HeapGraph graph;
  private final IntPredicate isWhite;

  MarkSweepProbe(MarkSweep collector, RootScan rootScan) {
    this.collector = collector;
    this.rootScan = rootScan;
    this.heap = collector.view();
    this.graph = new HeapGraph(collector);
    this.isWhite = block -> !collector.marks().blockIsMarked(block);
  }

  @Override
  public Collector collector() {
    return collector;
  }

  @Override
  public State state() {
    return new State(variables());
  }

  SortedMap<String, Value> variables() {
    FieldCursor cursor = collector.cursor();
    SortedMap<String, Value> state = graph.variables();
    state.put("phase", Value.of(collector.phase()));
    state.put("marked", graph.blocks(collector.marks()::blockIsMarked));
    state.put("grey", graph.nodes(collector.marks().grey()::contains));
    state.put("scanning", graph.reference(cursor.object()));
    state.put("nextField", Value.of(cursor.isActive() ? cursor.field() + 1 : 0));
    state.put("unscanned", Value.subset(mutators(), thread -> collector.awaitsScan(thread - 1)));
    state.put("sweepAt", graph.reference(collector.sweepAt()));
    return state;
  }

  @Override
  public boolean satisfies(Property invariant) {
    if (collector.phase() != Phase.MARKING) {
      return true;
    }
    long white = graph.where(isWhite);
    long behindBlack = 0;
    long behindGrey = greyStacks();
    for (int node = 1; node <= graph.globals(); node++) {
      int object = heap.addressOf(node);
      if ((white & graph.only(object)) == 0) {
        int scanned = scannedFields(object);
        behindBlack |= graph.children(object, 0, scanned);
        behindGrey |= graph.children(object, scanned, heap.fieldCount(object));
      }
    }
    if (invariant.equals(MarkSweepBinding.STRONG_TRICOLOUR)) {
      return (behindBlack & white) == 0;
    }
    return (graph.reachable() & white & ~graph.closure(behindGrey & white, white)) == 0;
  }

  @Override
  public boolean isMarking(String region) {
    return collector.phase() == Phase.MARKING;
  }

  @Override
  public Colour colourOf(int address) {
    return Colour.of(collector.marks(), collector.cursor(), address);
  }

  @Override
  public long cyclesUnderWay() {
    return collector.phase() == Phase.IDLE ? 0 : 1;
  }

  @Override
  public Optional<Renaming> renaming() {
    return Optional.of(new MarkSweepRenaming(collector, rootScan != RootScan.PER_THREAD));
  }

  private int scannedFields(int object) {
    if (collector.marks().grey().contains(object)) {
      return 0;
    }
    FieldCursor cursor = collector.cursor();
    return cursor.object() == object ? cursor.field() : heap.fieldCount(object);
  }

  private long greyStacks() {
    long held = 0;
    for (int thread = 0; thread < mutators(); thread++) {
      if (rootScan == RootScan.RESCAN || collector.awaitsScan(thread)) {
        held |= graph.held(thread);
      }
    }
    return held;
  }

  private int mutators() {
    return collector.machine().bounds().mutators();
  }
}
