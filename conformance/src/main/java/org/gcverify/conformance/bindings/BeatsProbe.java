package org.gcverify.conformance.bindings;

import java.util.SortedMap;
import java.util.TreeMap;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.tla.State;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.beats.BeatScheduler;
import org.gcverify.impl.beats.Bursts;

/** {@link Bursts} in the terms of Beats.tla. */
final class BeatsProbe extends SideProbe {
  private final Bursts bursts;
  private final BeatScheduler scheduler;

  BeatsProbe(Bursts bursts) {
    super(bursts.machine());
    this.bursts = bursts;
    this.scheduler = bursts.scheduler();
  }

  @Override
  public State state() {
    int window = scheduler.signature().window();
    SortedMap<String, Value> state = new TreeMap<>();
    state.put(
        "recent",
        Value.sequence(
            window,
            tick -> Value.of(scheduler.used(window - tick + 1) > scheduler.used(window - tick))));
    state.put("clock", Value.of(scheduler.clock()));
    state.put("limit", Value.of(bursts.limit()));
    state.put("fill", Value.of(bursts.fill()));
    state.put("owed", Value.of(bursts.owed()));
    return new State(state);
  }

  @Override
  public boolean satisfies(Property invariant) {
    return scheduler.used(scheduler.signature().window()) <= scheduler.signature().budget();
  }
}
