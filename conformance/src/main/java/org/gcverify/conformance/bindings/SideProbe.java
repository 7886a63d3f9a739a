package org.gcverify.conformance.bindings;

import java.util.SortedMap;
import java.util.TreeMap;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.Counters;

/** A probe of a model that has no heap. */
abstract class SideProbe implements Probe {
  private final Machine machine;

  SideProbe(Machine machine) {
    this.machine = machine;
  }

  /** The variables that are plain numbers. */
  static SortedMap<String, Value> variablesOf(Counters counts) {
    SortedMap<String, Value> state = new TreeMap<>();
    counts.forEach((name, value) -> state.put(name, Value.of(value)));
    return state;
  }

  @Override
  public final boolean hasHeap() {
    return false;
  }

  @Override
  public final Collector collector() {
    throw new IllegalStateException("this model has no heap");
  }

  @Override
  public final Machine machine() {
    return machine;
  }

  @Override
  public final long cyclesUnderWay() {
    return 0;
  }
}
