package org.gcverify.conformance.bindings;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gcverify.conformance.design.Binding;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.HeapGraph;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.design.Settings;
import org.gcverify.conformance.design.SpecInstance;
import org.gcverify.conformance.design.Symmetry;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Bounds;
import org.gcverify.impl.marksweep.Barrier;
import org.gcverify.impl.marksweep.MarkSweep;
import org.gcverify.impl.marksweep.MarkSweepFactory;
import org.gcverify.impl.marksweep.RootScan;

/** Binds specs/mark-sweep to {@link MarkSweep}. */
final class MarkSweepBinding implements Binding {
  static final Property WEAK_TRICOLOUR =
      new Property(
          "WeakTricolour",
          Property.Kind.INVARIANT,
          "Every reachable white object hangs by white objects from something still to be"
              + " scanned.");
  static final Property STRONG_TRICOLOUR =
      new Property(
          "StrongTricolour",
          Property.Kind.INVARIANT,
          "No scanned field points to a white object. Not claimed for barrier=deletion.");

  @Override
  public String name() {
    return "mark-sweep";
  }

  @Override
  public String summary() {
    return "Incremental tri-colour mark-sweep, with the classic barriers and root scans";
  }

  @Override
  public List<Setting> settings() {
    return List.of(
        Setting.choice("barrier", "what a mutator shades while marking", Barrier.values()),
        Setting.choice("root-scan", "when the stacks are scanned", RootScan.values()),
        Setting.choice("allocate", "the colour of objects made while marking", "black", "white"),
        BoundSettings.objects(2),
        BoundSettings.FIELDS,
        BoundSettings.globals(1),
        BoundSettings.MUTATORS,
        BoundSettings.SLOTS,
        Safeguard.ATOMIC_BARRIER.toggle());
  }

  @Override
  public List<Property> properties() {
    return Property.commonAnd(WEAK_TRICOLOUR, STRONG_TRICOLOUR, Property.REFINES_PROTOCOL);
  }

  @Override
  public Optional<String> theorem(Design design) {
    Settings given = design.settings();
    return Optional.ofNullable(
        switch (given.text("barrier")
            + " "
            + given.text("root-scan")
            + " "
            + given.text("allocate")) {
          case "deletion atomic black", "hybrid atomic black" -> "Snapshot";
          case "insertion rescan black",
              "insertion rescan white",
              "hybrid rescan black",
              "hybrid rescan white" ->
              "Insertion";
          case "hybrid per-thread black" -> "Hybrid";
          default -> null;
        });
  }

  @Override
  public boolean claims(Design design, Property property) {
    return !property.equals(STRONG_TRICOLOUR)
        || design.settings().choice("barrier", Barrier.class) != Barrier.DELETION;
  }

  @Override
  public List<Safeguard> safeguards() {
    return List.of(
        new Safeguard(
            "barrier",
            "none",
            Property.NO_LIVE_FREED,
            "keeps a mutator from hiding an object from the marker"),
        new Safeguard(
            "root-scan",
            "per-thread",
            Property.NO_LIVE_FREED,
            "keeps a reference from leaving a stack before the stack is scanned"),
        new Safeguard(
            "allocate",
            "white",
            Property.NO_LIVE_FREED,
            "keeps objects made after the stack scan from being swept"));
  }

  @Override
  public List<Design> variants(Design design) {
    return List.of(design.with("slots", 1));
  }

  @Override
  public SpecInstance spec(Design design, List<Property> properties) {
    Settings settings = design.settings();
    Map<String, Value> constants = HeapGraph.constants(bounds(settings));
    constants.put("Barrier", Value.of(settings.text("barrier")));
    constants.put("RootScan", Value.of(settings.text("root-scan")));
    constants.put("AllocateColour", Value.of(settings.text("allocate")));
    return new SpecInstance("mark-sweep", "MarkSweep", constants);
  }

  @Override
  public Optional<Blueprint> blueprint(Design design) {
    return Optional.of(
        BoundSettings.blueprint(
            MarkSweepFactory.class, design.settings(), bounds(design.settings())));
  }

  @Override
  public Map<String, Object> threadedDefaults(Settings given) {
    // A barrier loses an object that hangs from a white one, which takes a third holder.
    return given.isOn("atomic-barrier") ? Map.of("globals", 0) : Map.of();
  }

  @Override
  public Symmetry symmetry(Design design) {
    return design.settings().choice("root-scan", RootScan.class) == RootScan.PER_THREAD
        ? Symmetry.SLOTS
        : Symmetry.SLOTS_AND_THREADS;
  }

  @Override
  public Probe instantiate(Design design) {
    return new MarkSweepProbe(
        new MarkSweepFactory().build(blueprint(design).orElseThrow()),
        design.settings().choice("root-scan", RootScan.class));
  }

  private static Bounds bounds(Settings settings) {
    return BoundSettings.bounds(settings, settings.number("objects"));
  }
}
