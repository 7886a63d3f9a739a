package org.gcverify.conformance.bindings;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gcverify.conformance.design.Binding;
import org.gcverify.conformance.design.Colour;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.HeapGraph;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.design.Settings;
import org.gcverify.conformance.design.SpecInstance;
import org.gcverify.conformance.design.Symmetry;
import org.gcverify.conformance.input.Spelling;
import org.gcverify.conformance.result.Limits;
import org.gcverify.conformance.result.Outcome;
import org.gcverify.conformance.timing.TreadmillTiming;
import org.gcverify.conformance.tla.State;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.tracing.FieldCursor;
import org.gcverify.impl.tracing.Phase;
import org.gcverify.impl.treadmill.Rings;
import org.gcverify.impl.treadmill.Treadmill;

/** Binds specs/treadmill to {@link Treadmill}. */
final class TreadmillBinding extends PlainBinding {
  private static final Property LIST_INTEGRITY =
      invariant(
          "ListIntegrity",
          "Each block is once on the lists of its size, and is white just if it is free.");

  private final List<Binding> sides = List.of(PagesProbe.sideModelOf(name()));

  @Override
  public String name() {
    return "treadmill";
  }

  @Override
  public String summary() {
    return "Four colours on doubly linked lists, with pages that migrate and are remapped";
  }

  @Override
  List<Setting> own() {
    return List.of(
        Setting.number("lists", 1, 1, 8, "sizes of object; the blocks are dealt out among them"),
        Setting.number(
            "gc-ratio",
            2,
            1,
            100,
            "a cycle must begin when so much is allocated for each free word"),
        Setting.choice(
            "trigger",
            "whether gc-ratio holds for each list, or for their sum as in the paper",
            "per-list",
            "sum"),
        Setting.toggle("packed-headers", true, "whether a block's two links share a word"));
  }

  @Override
  List<Safeguard> ownSafeguards() {
    return List.of(
        WRITE_BARRIER,
        guard("rescan-stacks", Property.NO_LIVE_FREED, "scans a stack again if its thread has run"),
        guard(
            "final-pause",
            Property.CYCLE_TERMINATES,
            "scans the last stacks and reclaims in one pause"));
  }

  @Override
  List<Property> ownProperties() {
    return List.of(LIST_INTEGRITY);
  }

  @Override
  Class<? extends Blueprint.Factory> factory() {
    return Treadmill.Factory.class;
  }

  @Override
  public List<String> ownBounds() {
    return List.of("frames", "page-words", "smallest-list", "extra-list", "largest-object");
  }

  @Override
  public List<Binding> sideModels() {
    return sides;
  }

  @Override
  public SpecInstance spec(Design design, List<Property> checked) {
    SpecInstance spec = super.spec(design, checked);
    // The spec's lists are sequences, however the Java links them.
    spec.constants().remove("PackedHeaders");
    return spec;
  }

  @Override
  public Map<String, Object> threadedDefaults(Settings given) {
    return given.isOn("atomic-barrier") && given.isOn("write-barrier")
        ? Map.of("slots", 1)
        : Map.of();
  }

  @Override
  List<Setting> figures() {
    return TreadmillTiming.SETTINGS;
  }

  @Override
  public boolean hasTiming() {
    return true;
  }

  @Override
  public Set<String> timingSettings() {
    return withToggles(own(), ownSafeguards()).stream()
        .map(Setting::name)
        .collect(Collectors.toSet());
  }

  @Override
  public Outcome timing(Design design, Limits limits) {
    return TreadmillTiming.of(design, limits);
  }

  /** It keeps bits for each thread. */
  @Override
  public Symmetry symmetry(Design design) {
    return Symmetry.SLOTS;
  }

  @Override
  public Probe instantiate(Design design) {
    return new ListsProbe(new Treadmill.Factory().build(blueprint(design).orElseThrow()));
  }

  private static final class ListsProbe implements Probe {
    private final Treadmill collector;
    private final Heap heap;
    private final HeapGraph graph;

    ListsProbe(Treadmill collector) {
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
      FieldCursor cursor = collector.cursor();
      int threads = machine().bounds().mutators();
      SortedMap<String, Value> state = graph.variables();
      for (Treadmill.Colour colour : Treadmill.Colour.values()) {
        state.put(
            Spelling.fold(colour.name()),
            Value.sequence(
                collector.shapes(),
                list -> new Value.Seq(members(list - 1, colour).mapToObj(Value::of).toList())));
      }
      state.put("sense", Value.of(collector.sense()));
      state.put("phase", Value.of(collector.phase()));
      state.put("scanning", graph.reference(cursor.object()));
      state.put("nextField", Value.of(cursor.isActive() ? cursor.field() + 1 : 0));
      state.put("dirty", Value.subset(threads, thread -> collector.dirty().contains(thread - 1)));
      state.put(
          "untried", Value.subset(threads, thread -> collector.untried().contains(thread - 1)));
      return new State(state);
    }

    @Override
    public boolean satisfies(Property invariant) {
      long seen = 0;
      for (int list = 0; list < collector.shapes(); list++) {
        for (Treadmill.Colour colour : Treadmill.Colour.values()) {
          Rings rings = collector.rings();
          for (int block = rings.first(collector.ring(list, colour));
              block != 0;
              block = rings.after(block)) {
            if ((seen & (1L << block)) != 0
                || collector.listOf(block) != list
                || !rings.isLinkedBack(block)
                || heap.isInUse(heap.addressOf(block)) == (colour == Treadmill.Colour.WHITE)) {
              return false;
            }
            seen |= 1L << block;
          }
        }
      }
      return Long.bitCount(seen) == machine().bounds().objects();
    }

    @Override
    public boolean isMarking(String region) {
      return collector.phase() == Phase.MARKING;
    }

    @Override
    public Colour colourOf(int address) {
      int block = heap.blockOf(address);
      IntPredicate isIt = member -> member == block;
      boolean isGrey = members(collector.listOf(block), Treadmill.Colour.GREY).anyMatch(isIt);
      return Colour.of(
          isGrey || members(collector.listOf(block), Treadmill.Colour.BLACK).anyMatch(isIt),
          isGrey || collector.cursor().object() == address);
    }

    @Override
    public long cyclesUnderWay() {
      return collector.phase() == Phase.IDLE ? 0 : 1;
    }

    /** The limit ends the walk of a ring that is broken. */
    private IntStream members(int list, Treadmill.Colour colour) {
      return IntStream.iterate(
              collector.rings().first(collector.ring(list, colour)),
              block -> block != 0,
              collector.rings()::after)
          .limit(graph.globals());
    }
  }
}
