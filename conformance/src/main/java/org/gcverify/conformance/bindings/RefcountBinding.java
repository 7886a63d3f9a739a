package org.gcverify.conformance.bindings;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.design.Settings;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.marksweep.MarkSweep;
import org.gcverify.impl.refcount.Refcount;
import org.gcverify.impl.tracing.Phase;

/** Binds specs/refcount to {@link Refcount}. */
final class RefcountBinding extends PlainBinding {
  private static final Property COUNTS_EXACT =
      invariant("CountsExact", "A count is stuck, or is the number of references to its object.");

  @Override
  public String name() {
    return "refcount";
  }

  @Override
  public String summary() {
    return "Reference counting with deferred freeing, sticky counts and a backup trace";
  }

  @Override
  List<Setting> own() {
    return List.of(
        Setting.number("count-limit", 3, 1, 255, "the count at which it sticks"),
        Setting.number(
            "sweep-width", 32, 1, 32, "bits of the mark bitmap that the sweep takes at once"));
  }

  @Override
  List<Safeguard> ownSafeguards() {
    return List.of(
        guard(
            "backup-trace",
            Property.GARBAGE_EVENTUALLY_FREED,
            "frees cycles, and objects whose count is stuck"),
        new Safeguard(
            "sticky-counts",
            "off",
            Property.NO_LIVE_FREED,
            "never lowers a count that has overflowed",
            Map.of("count-limit", 2)),
        guard(
            "hold-list",
            Property.NO_FREE_TOUCHED,
            "keeps the to-be-free list waiting during a backup cycle"),
        guard("release-dead", COUNTS_EXACT, "lowers the counts that the backup's garbage holds up"),
        WRITE_BARRIER);
  }

  @Override
  List<Property> ownProperties() {
    return List.of(COUNTS_EXACT, Property.REFINES_PROTOCOL);
  }

  @Override
  public Optional<String> theorem(Design design) {
    return Optional.of("Counting")
        .filter(unused -> safeguards().stream().allMatch(each -> each.isPresentIn(design)));
  }

  @Override
  public List<String> ownBounds() {
    return List.of("count-limit", "sweep-width");
  }

  @Override
  public Map<String, Integer> otherBounds(Design design) {
    // In a small heap one word is the whole sweep, and nothing would come between its steps.
    return Map.of("sweep-width", 1);
  }

  @Override
  Class<? extends Blueprint.Factory> factory() {
    return Refcount.Factory.class;
  }

  @Override
  public Map<String, Object> threadedDefaults(Settings given) {
    return given.isOn("atomic-barrier") && given.isOn("write-barrier")
        ? Map.of("objects", 1)
        : Map.of();
  }

  @Override
  public Probe instantiate(Design design) {
    return new CountsProbe(new Refcount.Factory().build(blueprint(design).orElseThrow()));
  }

  private static final class CountsProbe extends SnapshotProbe<Refcount> {
    CountsProbe(Refcount collector) {
      super(collector);
    }

    @Override
    void addVariables(Map<String, Value> state) {
      state.put("count", graph.ofEachBlock(block -> Value.of(collector.count(block))));
      state.put("toBeFreed", graph.blocks(collector.toBeFreed()::contains));
      state.put("releaseAt", graph.reference(collector.releaseAt()));
    }

    @Override
    public boolean satisfies(Property invariant) {
      for (int object = heap.objectAfter(NULL); object != NULL; object = heap.objectAfter(object)) {
        if (!collector.isStuck(object) && collector.count(object) != referencesTo(object)) {
          return false;
        }
      }
      return true;
    }

    private int referencesTo(int object) {
      int[] found = {0};
      machine().stacks().scanAll(held -> found[0] += held == object ? 1 : 0);
      for (int node = 1; node <= graph.globals(); node++) {
        int holder = heap.addressOf(node);
        for (int field = 0; field < heap.fieldCount(holder) && !isReleased(holder); field++) {
          found[0] += heap.peek(holder, field) == object ? 1 : 0;
        }
      }
      return found[0];
    }

    private boolean isReleased(int block) {
      MarkSweep tracer = collector.tracer();
      return block != heap.globals()
          && tracer.phase() == Phase.SWEEPING
          && block >= tracer.sweepAt()
          && !tracer.marks().blockIsMarked(block)
          && (collector.releaseAt() == NULL || block < collector.releaseAt());
    }
  }
}
