package org.gcverify.conformance.bindings;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.HeapGraph;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.design.Settings;
import org.gcverify.conformance.tla.State;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.copying.Copying;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Bounds;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.IndexSet;

/** Binds specs/copying to {@link Copying}. */
final class CopyingBinding extends PlainBinding {
  private static final Property ONE_SPACE =
      invariant(
          "OneSpaceInvariant",
          "The stacks refer to one space only: to-space, or from-space for replication.");
  private static final Map<String, Object> REPLICATING = Map.of("mode", "replicating");

  @Override
  public String name() {
    return "copying";
  }

  @Override
  public String summary() {
    return "Semispaces: stop-the-world, incremental with a read barrier, or replicating";
  }

  @Override
  List<Setting> own() {
    return List.of(
        Setting.choice(
            "mode", "when the program runs, and which copy it sees", Copying.Mode.values()));
  }

  @Override
  List<Safeguard> ownSafeguards() {
    return List.of(
        guard("read-barrier", Property.NO_LIVE_FREED, "copies what is loaded from from-space"),
        new Safeguard(
            "mutation-log",
            "off",
            Property.CONTENTS_PRESERVED,
            "records the stores into an object that has a replica",
            REPLICATING),
        new Safeguard(
            "rescan-roots",
            "off",
            Property.NO_LIVE_FREED,
            "replicates what the roots hold at the flip",
            REPLICATING));
  }

  @Override
  List<Property> ownProperties() {
    return List.of(ONE_SPACE);
  }

  @Override
  Class<? extends Blueprint.Factory> factory() {
    return Copying.Factory.class;
  }

  @Override
  public Map<String, Object> threadedDefaults(Settings given) {
    return given.isOn("atomic-barrier") ? Map.of() : Map.of("objects", 1, "globals", 1);
  }

  @Override
  boolean moves() {
    return true;
  }

  @Override
  Bounds bounds(Settings settings) {
    return BoundSettings.bounds(settings, 2 * settings.number("objects"));
  }

  @Override
  public Probe instantiate(Design design) {
    return new SpacesProbe(new Copying.Factory().build(blueprint(design).orElseThrow()));
  }

  private static final class SpacesProbe implements Probe {
    private final Copying collector;
    private final Heap heap;
    private final HeapGraph graph;

    SpacesProbe(Copying collector) {
      this.collector = collector;
      this.heap = collector.machine().heap();
      this.graph = new HeapGraph(collector);
    }

    @Override
    public Collector collector() {
      return collector;
    }

    @Override
    public State state() {
      SortedMap<String, Value> state = graph.variables();
      state.put(
          "forward",
          graph.ofEachBlock(
              block -> graph.reference(collector.replicates() ? NULL : collector.copyOf(block))));
      state.put(
          "replica",
          graph.ofEachBlock(
              block -> graph.reference(collector.replicates() ? collector.copyOf(block) : NULL)));
      state.put("phase", Value.of(collector.stage()));
      state.put("space", Value.of(collector.space()));
      state.put("unfixed", places(collector.unfixed()));
      state.put("log", places(collector.log()));
      state.put("taken", places(collector.taken()));
      return new State(state);
    }

    @Override
    public boolean satisfies(Property invariant) {
      int capacity = machine().bounds().objects() / 2;
      long half = ((1L << capacity) - 1) << (1 + collector.space() * capacity);
      return collector.stage() == Copying.Stage.ROOTING || (graph.onStacks() & ~half) == 0;
    }

    @Override
    public long cyclesUnderWay() {
      return collector.stage() == Copying.Stage.IDLE ? 0 : 1;
    }

    private Value places(IndexSet set) {
      return Value.setOf(
          IntStream.iterate(
                  set.next(0), place -> place != IndexSet.NONE, place -> set.next(place + 1))
              .mapToObj(
                  place ->
                      Value.pair(heap.blockOf(heap.holderOf(place)), heap.fieldAt(place) + 1L)));
    }
  }
}
