package org.gcverify.conformance.bindings;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gcverify.conformance.design.Binding;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.HeapGraph;
import org.gcverify.conformance.design.Parts;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.design.Settings;
import org.gcverify.conformance.design.Situation;
import org.gcverify.conformance.design.SpecInstance;
import org.gcverify.conformance.design.Symmetry;
import org.gcverify.conformance.result.Limits;
import org.gcverify.conformance.result.Outcome;
import org.gcverify.conformance.timing.HeapletLoad;
import org.gcverify.conformance.timing.HeapletTiming;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.hierarchical.Hierarchy;
import org.gcverify.impl.hierarchical.HierarchyFactory;
import org.gcverify.impl.hierarchical.Protocol;
import org.gcverify.impl.hierarchical.Scheduler;
import org.gcverify.impl.hierarchical.Timing;
import org.gcverify.impl.machine.Blueprint;

/** Binds specs/hierarchical to {@link Hierarchy}. */
final class HierarchicalBinding implements Binding {
  static final Property WEAK_TRICOLOUR =
      new Property(
          "WeakTricolour",
          Property.Kind.INVARIANT,
          "For each collector, every reachable white object hangs by white objects from something"
              + " still to be scanned.");
  static final Property CROSS_SET_COMPLETE =
      new Property(
          "CrossSetComplete",
          Property.Kind.INVARIANT,
          "Every live object with a cross-reference is on the cross set.");
  static final Property CROSS_SET_WELL_FORMED =
      new Property(
          "CrossSetWellFormed",
          Property.Kind.INVARIANT,
          "The cross set's entries, free list, header bits and tokens agree.");
  static final Property NEVER_WAITS =
      new Property(
          "NeverWaits",
          Property.Kind.INVARIANT,
          "A collector that has the processor can go on, whatever the others do.");
  static final Property ACYCLIC_GARBAGE_FREED =
      new Property(
          "AcyclicGarbageFreed",
          Property.Kind.LIVENESS,
          "Garbage is freed unless a cycle across heaplets leads to it. Claimed in place of"
              + " GarbageEventuallyFreed for cycle-collector=off.");

  private static final Setting.Domain SCHEDULE = new Setting.Text(64);
  private static final Setting.Domain PRIORITY = new Setting.Range(1, 1000);
  private static final Setting.Domain NAME = new Setting.Text(32);

  private static final Parts HEAPLETS =
      new Parts(
          "heaplet",
          Stream.concat(
                  Stream.of(
                      new Setting(Parts.NAME, "what the heaplet is called", NAME, null),
                      new Setting("parent", "its parent's name; the root has none", NAME, null),
                      Setting.number(
                          "objects",
                          1,
                          0,
                          HeapGraph.MOST_OBJECTS,
                          "objects that can be allocated in it"),
                      new Setting(
                          "schedule", "its collector's quanta, such as --R-", SCHEDULE, null),
                      new Setting(
                          "priority",
                          "its collector's priority; higher preempts lower",
                          PRIORITY,
                          null)),
                  HeapletLoad.SETTINGS.stream())
              .toList(),
          List.of(Map.of(Parts.NAME, "root"), Map.of(Parts.NAME, "child", "parent", "root")));

  @Override
  public String name() {
    return "hierarchical";
  }

  @Override
  public String summary() {
    return "A tree of heaplets with a collector each, a cross set and a cycle collector";
  }

  @Override
  public List<Setting> settings() {
    Stream<Setting> own =
        Stream.of(
            Setting.toggle("cycle-collector", true, "whether the cycle collector runs"),
            Setting.choice(
                "cross-test",
                "the write barrier's test: section 3's, or figure 8's",
                Protocol.CrossTest.values()),
            Setting.choice(
                "descendant-scan",
                "which objects of descendants are scanned",
                Protocol.DescendantScan.values()),
            BoundSettings.FIELDS,
            BoundSettings.globals(0),
            BoundSettings.MUTATORS,
            BoundSettings.SLOTS,
            Setting.number(
                "cross-slots",
                1,
                0,
                8,
                "slots in the cross set's array; the rest overflow to a bitmap"),
            Setting.number(
                "page-size",
                2,
                1,
                HeapGraph.MOST_OBJECTS,
                "objects on a page, which share a hold count"),
            new Setting("cycle-schedule", "the cycle collector's quanta", SCHEDULE, null),
            new Setting("cycle-priority", "the cycle collector's priority", PRIORITY, null),
            new Setting("mutator-priority", "the priority of the highest mutator", PRIORITY, null));
    Stream<Setting> safeguards =
        Stream.of(Protocol.Part.values()).map(HeapletSafeguards::of).map(Safeguard::toggle);
    return Stream.of(
            own,
            safeguards,
            Stream.of(Safeguard.ATOMIC_BARRIER.toggle()),
            HeapletTiming.SETTINGS.stream())
        .flatMap(each -> each)
        .toList();
  }

  @Override
  public Optional<Parts> parts() {
    return Optional.of(HEAPLETS);
  }

  @Override
  public void validate(Design design) {
    requireNonNull(HeapletLayout.of(design));
  }

  @Override
  public List<String> remarks(Design design) {
    return HeapletRemarks.on(HeapletLayout.of(design));
  }

  @Override
  public List<Property> properties() {
    return Property.commonAnd(
        WEAK_TRICOLOUR,
        CROSS_SET_COMPLETE,
        CROSS_SET_WELL_FORMED,
        NEVER_WAITS,
        ACYCLIC_GARBAGE_FREED,
        Property.REFINES_PROTOCOL);
  }

  @Override
  public Optional<String> theorem(Design design) {
    boolean isRepaired =
        safeguards().stream()
            .allMatch(each -> each.isPresentIn(design) || each.setting().equals("cycle-collector"));
    return Optional.of("Heaplets").filter(unused -> isRepaired);
  }

  @Override
  public boolean claims(Design design, Property property) {
    boolean collectsCycles = design.settings().isOn("cycle-collector");
    return !property.equals(
        collectsCycles ? ACYCLIC_GARBAGE_FREED : Property.GARBAGE_EVENTUALLY_FREED);
  }

  @Override
  public List<Safeguard> safeguards() {
    return HeapletSafeguards.all();
  }

  @Override
  public List<Situation> situations(Design design) {
    return HeapletSituations.ALL;
  }

  @Override
  public List<String> objectSettings(Design design) {
    return design.parts().stream().map(part -> HeapletSizes.settingOf(part, "objects")).toList();
  }

  @Override
  public List<String> ownBounds() {
    return List.of("cross-slots", "page-size");
  }

  @Override
  public Map<String, Integer> otherBounds(Design design) {
    return Map.of("cross-slots", design.settings().number("cross-slots") + 1);
  }

  @Override
  public List<Design> leaner(Design design) {
    return HeapletSizes.leaner(design);
  }

  @Override
  public List<Design> variants(Design design) {
    return HeapletSizes.variants(design);
  }

  @Override
  public Set<String> timingSettings() {
    return Set.of(
        "parent",
        "schedule",
        "priority",
        "cycle-collector",
        "cycle-schedule",
        "cycle-priority",
        "mutator-priority");
  }

  @Override
  public SpecInstance spec(Design design, List<Property> properties) {
    Settings settings = design.settings();
    HeapletLayout layout = HeapletLayout.of(design);
    Map<String, Value> constants =
        HeapGraph.constants(BoundSettings.bounds(settings, layout.objects()));
    constants.put(
        "Parent", Value.sequence(layout.heaplets(), heaplet -> Value.of(heaplet.parent() + 1)));
    constants.put("Home", Value.sequence(layout.homes(), home -> Value.of(home + 1)));
    constants.put("PageSize", Value.of(settings.number("page-size")));
    constants.put("CrossSlots", Value.of(settings.number("cross-slots")));
    constants.put("CycleCollector", Value.of(layout.collectsCycles()));
    constants.put("CrossTest", Value.of(settings.text("cross-test")));
    constants.put("DescendantScan", Value.of(settings.text("descendant-scan")));
    constants.put("Off", Value.setOf(settings.switchedOff(Protocol.Part.class)));
    constants.put("Schedule", Value.sequence(layout.timings(), HierarchicalBinding::quanta));
    constants.put("Period", Value.of(new Scheduler(layout.timings()).period()));
    constants.put(
        "Priority", Value.sequence(layout.timings(), timing -> Value.of(timing.priority())));
    constants.put("MutatorPriority", Value.of(layout.mutators().priority()));
    return new SpecInstance("hierarchical", "Hierarchical", constants);
  }

  @Override
  public Optional<Blueprint> blueprint(Design design) {
    HeapletLayout layout = HeapletLayout.of(design);
    Blueprint blueprint =
        BoundSettings.blueprint(
            HierarchyFactory.class,
            design.settings(),
            BoundSettings.bounds(design.settings(), layout.objects()));
    blueprint
        .with("heaplets", layout.heaplets().size())
        .with("mutator-priority", layout.mutators().priority());
    for (int index = 0; index < layout.heaplets().size(); index++) {
      HeapletLayout.Entry heaplet = layout.heaplets().get(index);
      blueprint
          .withLabel("name." + index, heaplet.name())
          .with("parent." + index, heaplet.parent())
          .with("objects." + index, heaplet.objects());
    }
    for (int index = 0; index < layout.timings().size(); index++) {
      blueprint
          .with("schedule." + index, layout.timings().get(index).schedule())
          .with("priority." + index, layout.timings().get(index).priority());
    }
    return Optional.of(blueprint);
  }

  @Override
  public Map<String, Object> threadedDefaults(Settings given) {
    if (!given.isOn("atomic-barrier")) {
      return Map.of("slots", 1);
    }
    boolean concernsCycleCollector =
        Stream.of("uncross-barrier", "dequeue-check", "dangling-check")
            .anyMatch(each -> !given.isOn(each));
    return concernsCycleCollector ? Map.of() : Map.of("cycle-collector", "off");
  }

  @Override
  public boolean hasTiming() {
    return true;
  }

  @Override
  public Outcome timing(Design design, Limits limits) {
    HeapletLayout layout = HeapletLayout.of(design);
    return HeapletTiming.of(
        design.settings(),
        layout.heaplets().stream().map(HeapletLayout.Entry::load).toList(),
        layout.running(),
        limits);
  }

  @Override
  public Symmetry symmetry(Design design) {
    return Symmetry.SLOTS_AND_THREADS;
  }

  @Override
  public Probe instantiate(Design design) {
    return new HierarchicalProbe(
        new HierarchyFactory().build(blueprint(design).orElseThrow()),
        HeapletLayout.of(design).running());
  }

  private static Value quanta(Timing timing) {
    return Value.sequence(
        timing.schedule().length(), quantum -> Value.of(timing.isReleasedIn(quantum - 1L)));
  }
}
