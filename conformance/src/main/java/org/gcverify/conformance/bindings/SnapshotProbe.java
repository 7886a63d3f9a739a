package org.gcverify.conformance.bindings;

import java.util.Map;
import java.util.SortedMap;
import org.gcverify.conformance.design.Colour;
import org.gcverify.conformance.design.HeapGraph;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.tla.State;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.marksweep.OnSnapshot;
import org.gcverify.impl.marksweep.RootScan;
import org.gcverify.impl.memory.Heap;

/**
 * A collector that is built on the snapshot collector, in the terms of Snapshot.tla and of its own
 * spec.
 */
abstract class SnapshotProbe<C extends OnSnapshot> implements Probe {
  final C collector;
  final Heap heap;
  final HeapGraph graph;
  private final MarkSweepProbe tracer;

  SnapshotProbe(C collector) {
    this.collector = collector;
    this.heap = collector.machine().heap();
    this.graph = new HeapGraph(collector);
    this.tracer = new MarkSweepProbe(collector.tracer(), RootScan.ATOMIC);
  }

  abstract void addVariables(Map<String, Value> state);

  @Override
  public final Collector collector() {
    return collector;
  }

  @Override
  public final State state() {
    SortedMap<String, Value> state = tracer.variables();
    addVariables(state);
    return new State(state);
  }

  @Override
  public boolean satisfies(Property invariant) {
    throw new IllegalArgumentException(invariant.name());
  }

  @Override
  public boolean isMarking(String region) {
    return tracer.isMarking(region);
  }

  @Override
  public Colour colourOf(int address) {
    return tracer.colourOf(address);
  }

  @Override
  public long cyclesUnderWay() {
    return tracer.cyclesUnderWay();
  }
}
