package org.gcverify.conformance.bindings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.CaseUtils;
import org.gcverify.conformance.design.Binding;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.HeapGraph;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.design.Settings;
import org.gcverify.conformance.design.Situation;
import org.gcverify.conformance.design.SpecInstance;
import org.gcverify.conformance.design.Symmetry;
import org.gcverify.conformance.input.BadInput;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Bounds;

/**
 * A binding whose own settings are the constants of its spec, and whose other safeguards are in the
 * set Off.
 */
abstract class PlainBinding implements Binding {
  static final Safeguard WRITE_BARRIER =
      guard(
          "write-barrier",
          Property.NO_LIVE_FREED,
          "keeps a mutator from hiding an object from the marker");

  /** The collector's own settings, but for its bounds and its on/off safeguards. */
  abstract List<Setting> own();

  abstract List<Safeguard> ownSafeguards();

  abstract List<Property> ownProperties();

  abstract Class<? extends Blueprint.Factory> factory();

  /** The settings that only timing reads. */
  List<Setting> figures() {
    return List.of();
  }

  int defaultGlobals() {
    return 0;
  }

  Bounds bounds(Settings settings) {
    return BoundSettings.bounds(settings, settings.number("objects"));
  }

  /** Whether the spec extends NeverMoves. */
  boolean moves() {
    return false;
  }

  static Safeguard guard(String name, Property keeps, String purpose) {
    return new Safeguard(name, "off", keeps, purpose);
  }

  static Property invariant(String name, String meaning) {
    return new Property(name, Property.Kind.INVARIANT, meaning);
  }

  static List<Setting> withToggles(List<Setting> own, List<Safeguard> safeguards) {
    return Stream.concat(own.stream(), toggles(own, safeguards).map(Safeguard::toggle)).toList();
  }

  private static Stream<Safeguard> toggles(List<Setting> own, List<Safeguard> safeguards) {
    return safeguards.stream()
        .filter(each -> own.stream().noneMatch(setting -> setting.name().equals(each.setting())));
  }

  static Map<String, Value> constants(
      Settings settings, List<Setting> own, List<Safeguard> safeguards) {
    Map<String, Value> constants = new LinkedHashMap<>();
    for (Setting setting : own) {
      String name = setting.name();
      Value word =
          setting.isToggle() ? Value.of(settings.isOn(name)) : Value.of(settings.text(name));
      constants.put(
          CaseUtils.toCamelCase(name, true, '-'),
          setting.domain() instanceof Setting.Range ? Value.of(settings.number(name)) : word);
    }
    constants.put(
        "Off",
        new Value.SetOf(
            toggles(own, safeguards)
                .map(Safeguard::setting)
                .filter(name -> !settings.isOn(name))
                .map(Value::of)
                .collect(Collectors.toCollection(LinkedHashSet::new))));
    return constants;
  }

  @Override
  public final List<Setting> settings() {
    List<Setting> all = new ArrayList<>(own());
    all.addAll(
        List.of(
            BoundSettings.objects(2),
            BoundSettings.FIELDS,
            BoundSettings.globals(defaultGlobals()),
            BoundSettings.MUTATORS,
            BoundSettings.SLOTS));
    all.addAll(withToggles(own(), ownSafeguards()));
    sideModels().forEach(side -> all.addAll(side.settings()));
    all.add(Safeguard.ATOMIC_BARRIER.toggle());
    all.addAll(figures());
    return all.stream().distinct().toList();
  }

  @Override
  public void validate(Design design) {
    if (bounds(design.settings()).objects() > HeapGraph.MOST_OBJECTS) {
      throw new BadInput(
          design.settings().placeOf("objects"),
          "the design needs more than the limit of " + HeapGraph.MOST_OBJECTS + " blocks");
    }
  }

  @Override
  public final List<Safeguard> safeguards() {
    return Stream.concat(
            ownSafeguards().stream(),
            sideModels().stream().flatMap(side -> side.safeguards().stream()))
        .toList();
  }

  @Override
  public final List<Property> properties() {
    return Property.commonAnd(
        Stream.concat(
                ownProperties().stream(),
                sideModels().stream().flatMap(side -> side.properties().stream()))
            .toArray(Property[]::new));
  }

  @Override
  public List<Situation> situations(Design design) {
    return moves() ? List.of(Situation.MOVE) : List.of();
  }

  @Override
  public List<Design> variants(Design design) {
    return List.of(design.with("slots", 1), design.with("objects", 1));
  }

  @Override
  public Symmetry symmetry(Design design) {
    return Symmetry.SLOTS_AND_THREADS;
  }

  @Override
  public SpecInstance spec(Design design, List<Property> checked) {
    Map<String, Value> constants = HeapGraph.constants(bounds(design.settings()));
    constants.putAll(constants(design.settings(), own(), ownSafeguards()));
    if (moves()) {
      constants.put("Capacity", Value.of(design.settings().number("objects")));
      constants.put(
          "KeepHistory", Value.of(!Collections.disjoint(checked, MovingProperties.OF_HISTORY)));
    }
    return new SpecInstance(name(), CaseUtils.toCamelCase(name(), true, '-'), constants);
  }

  @Override
  public final Optional<Blueprint> blueprint(Design design) {
    Bounds bounds = bounds(design.settings());
    return Optional.of(
        BoundSettings.blueprint(factory(), design.settings(), bounds)
            .with("globals", bounds.globals()));
  }

  @Override
  public Map<String, Object> threadedDefaults(Settings given) {
    return given.isOn("atomic-barrier") ? Map.of("globals", 0) : Map.of("globals", 1);
  }
}
