package org.gcverify.conformance.bindings;

import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.gcverify.conformance.design.Binding;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.design.Settings;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.conservative.Conservative;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Bounds;

/** Binds specs/conservative to {@link Conservative}. */
final class ConservativeBinding extends PlainBinding {
  private static final Property FINALIZED_ONCE =
      invariant("FinalizedOnce", "A finalizer runs at most once for each registration.");
  private static final Property ONLY_IF_DEAD =
      invariant(
          "FinalizedOnlyIfDead",
          "An object that awaits its finalizer cannot be reached in any other way.");
  private static final Property WEAKLY_HELD_FREED =
      new Property(
          "WeaklyHeldFreed",
          Property.Kind.LIVENESS,
          "What only a weak reference or a registration holds is freed or finalized. Claimed for"
              + " ambiguous-roots=off.");

  private final List<Binding> sides = List.of(FitProbe.sideModelOf(name()));

  @Override
  public String name() {
    return "conservative";
  }

  @Override
  public String summary() {
    return "Mark-sweep with ambiguous roots, finalizers and weak references";
  }

  @Override
  List<Setting> own() {
    return List.of(
        Setting.toggle(
            "ambiguous-roots", true, "whether a word that is no reference can look like one"));
  }

  @Override
  List<Safeguard> ownSafeguards() {
    return List.of(
        guard(
            "validate-roots",
            Property.NO_FREE_TOUCHED,
            "ignores a word that points to a free block"),
        guard(
            "weak-barrier",
            Property.NO_LIVE_FREED,
            "shades what is read through a weak reference while marking"),
        guard(
            "clear-weak",
            Property.NO_LIVE_FREED,
            "clears a weak reference to the dead before the sweep"),
        guard(
            "weak-before-final",
            ONLY_IF_DEAD,
            "clears weak references before an object is revived for its finalizer"),
        guard(
            "mark-finalizable",
            Property.NO_LIVE_FREED,
            "keeps an object, and all it leads to, for its finalizer"),
        guard("finalize-once", FINALIZED_ONCE, "ends the registration when the finalizer begins"),
        WRITE_BARRIER);
  }

  @Override
  List<Property> ownProperties() {
    return List.of(FINALIZED_ONCE, ONLY_IF_DEAD, WEAKLY_HELD_FREED);
  }

  @Override
  Class<? extends Blueprint.Factory> factory() {
    return Conservative.Factory.class;
  }

  @Override
  public List<String> ownBounds() {
    return List.of("arena-words", "largest-request");
  }

  @Override
  public List<Binding> sideModels() {
    return sides;
  }

  @Override
  Bounds bounds(Settings settings) {
    Bounds plain = super.bounds(settings);
    return new Bounds(
        plain.objects(), plain.fields(), plain.globals() + 2, plain.mutators(), plain.slots());
  }

  @Override
  public boolean claims(Design design, Property property) {
    return !design.settings().isOn("ambiguous-roots")
        || !List.of(WEAKLY_HELD_FREED, Property.GARBAGE_EVENTUALLY_FREED).contains(property);
  }

  @Override
  public List<String> remarks(Design design) {
    int weak = design.settings().number("globals");
    String roots =
        "Global g%d is the weak reference, and g%d the finalizer's registration."
            .formatted(weak, weak + 1);
    return design.settings().isOn("ambiguous-roots")
        ? List.of(
            roots,
            "An ambiguous root can keep garbage for ever, so GarbageEventuallyFreed is not"
                + " claimed.")
        : List.of(roots);
  }

  @Override
  public Map<String, Object> threadedDefaults(Settings given) {
    return given.isOn("atomic-barrier") && given.isOn("write-barrier")
        ? Map.of("objects", 1, "slots", 1)
        : Map.of();
  }

  @Override
  public Probe instantiate(Design design) {
    return new RootsProbe(new Conservative.Factory().build(blueprint(design).orElseThrow()));
  }

  private static final class RootsProbe extends SnapshotProbe<Conservative> {
    RootsProbe(Conservative collector) {
      super(collector);
    }

    @Override
    void addVariables(Map<String, Value> state) {
      state.put("finalizer", Value.of(collector.finalizer()));
      state.put("runs", Value.of(collector.runs()));
    }

    @Override
    public boolean satisfies(Property invariant) {
      int root = collector.finalRoot();
      if (invariant.equals(FINALIZED_ONCE)) {
        return collector.runs() <= 1;
      }
      return collector.finalizer() != Conservative.Finalizer.DUE
          || (reachedThrough(other -> other != root) & graph.only(heap.peek(heap.globals(), root)))
              == 0;
    }

    @Override
    public long pending(Property liveness) {
      return liveness.equals(WEAKLY_HELD_FREED)
          ? graph.where(heap::isInUse)
              & ~reachedThrough(root -> collector.traces(heap.globals(), root))
          : super.pending(liveness);
    }

    private long reachedThrough(IntPredicate counts) {
      long roots = graph.onStacks();
      for (int root = 0; root <= collector.finalRoot(); root++) {
        roots |= counts.test(root) ? graph.only(heap.peek(heap.globals(), root)) : 0;
      }
      return graph.closure(roots, -1L);
    }
  }
}
