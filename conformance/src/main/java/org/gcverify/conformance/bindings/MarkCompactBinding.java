package org.gcverify.conformance.bindings;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.List;
import java.util.Map;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.markcompact.MarkCompact;

/** Binds specs/mark-compact to {@link MarkCompact}. */
final class MarkCompactBinding extends PlainBinding {
  private static final Property COMPACTED =
      invariant("Compacted", "After a compaction there is no hole below any object.");

  @Override
  public String name() {
    return "mark-compact";
  }

  @Override
  public String summary() {
    return "Incremental marking, then sliding or two-pointer compaction in a pause";
  }

  @Override
  List<Setting> own() {
    return List.of(
        Setting.choice("compaction", "how the holes are closed", "sliding", "two-pointer"));
  }

  @Override
  List<Safeguard> ownSafeguards() {
    return List.of(
        guard(
            "update-stacks", Property.NO_LIVE_FREED, "points the stacks to where their objects go"),
        guard(
            "update-fields",
            Property.NO_LIVE_FREED,
            "points the fields and the global roots to where their objects go"),
        WRITE_BARRIER);
  }

  @Override
  List<Property> ownProperties() {
    return List.of(COMPACTED);
  }

  @Override
  Class<? extends Blueprint.Factory> factory() {
    return MarkCompact.Factory.class;
  }

  @Override
  boolean moves() {
    return true;
  }

  @Override
  public Probe instantiate(Design design) {
    return new SnapshotProbe<>(new MarkCompact.Factory().build(blueprint(design).orElseThrow())) {
      @Override
      void addVariables(Map<String, Value> state) {
        state.put("pass", Value.of(collector.pass()));
        state.put("at", graph.reference(collector.at()));
        state.put("target", graph.ofEachBlock(block -> graph.reference(collector.target(block))));
        state.put("forward", graph.ofEachBlock(block -> graph.reference(NULL)));
      }

      @Override
      public boolean satisfies(Property invariant) {
        int hole = heap.nextFree(NULL);
        return collector.pass() != MarkCompact.Pass.DONE
            || hole == NULL
            || heap.objectAfter(hole) == NULL;
      }

      @Override
      public long cyclesUnderWay() {
        return collector.pass() == MarkCompact.Pass.NONE ? super.cyclesUnderWay() : 1;
      }
    };
  }
}
