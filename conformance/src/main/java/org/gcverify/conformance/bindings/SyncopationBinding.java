package org.gcverify.conformance.bindings;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.design.Situation;
import org.gcverify.conformance.design.SpecInstance;
import org.gcverify.conformance.timing.MetronomeTiming;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.syncopation.Syncopation;
import org.gcverify.impl.syncopation.SyncopationFactory;

/** Binds specs/syncopation to {@link Syncopation}. */
final class SyncopationBinding extends MovingBinding {
  static final Situation HANDOFF =
      Situation.of("handoff", "a nursery is handed off during a major cycle");

  private static final List<Setting> OWN =
      List.of(
          Setting.choice(
              "control",
              "what gives way in a burst: the evacuation (4.2) or the nursery (4.1)",
              "collection",
              "allocation"),
          Setting.number(
              "nursery-size",
              2,
              1,
              16,
              "blocks in a nursery; an object and a remembered field each take one"),
          Setting.number("reserve-nurseries", 1, 0, 8, "nurseries in reserve for a handoff"),
          Setting.toggle(
              "filter-young-young",
              true,
              "no snapshot barrier when a young reference in a young object is overwritten"),
          Setting.toggle(
              "filter-young-old",
              true,
              "no snapshot barrier when a mature reference in a young object is overwritten"),
          Setting.toggle(
              "filter-old-young",
              true,
              "no snapshot barrier when a young reference in a mature object is overwritten"),
          Setting.toggle(
              "filter-old-old", true, "no remembered entry when a mature reference is stored"));

  SyncopationBinding() {
    super(true);
  }

  @Override
  public String name() {
    return "syncopation";
  }

  @Override
  public String summary() {
    return "The Metronome with a synchronous nursery, which is handed off or floodgated in a burst";
  }

  @Override
  public List<Setting> settings() {
    return Stream.of(
            OWN,
            MovingLayout.settings(0),
            time.settings(),
            Safeguard.toggles(safeguards()),
            MetronomeTiming.settings(true))
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public List<String> remarks(Design design) {
    return List.of(MovingLayout.of(design.settings()).legend());
  }

  @Override
  public List<Property> properties() {
    return Property.commonAnd(
        MarkSweepBinding.WEAK_TRICOLOUR,
        MovingProperties.TO_SPACE,
        MovingProperties.REMEMBERED_SET_COMPLETE,
        MovingProperties.EVACUATION_BOUNDED,
        MovingProperties.ARRAYLETS_ACCOUNTED,
        MovingProperties.SPACE_REUSED_IN_TIME,
        MovingProperties.OFF_BEAT_RELEASED_IN_TIME,
        Property.REFINES_PROTOCOL,
        BeatsBinding.UTILIZATION_HOLDS);
  }

  @Override
  public List<Safeguard> safeguards() {
    return Stream.of(
            MovingSafeguards.OF_THE_HEAP, MovingSafeguards.OF_THE_NURSERY, time.safeguards())
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public List<Situation> situations(Design design) {
    return MovingLayout.handsOff(design.settings())
        ? List.of(Situation.MOVE, HANDOFF)
        : List.of(Situation.MOVE);
  }

  @Override
  public Map<String, Integer> otherBounds(Design design) {
    return Map.of("nursery-size", design.settings().number("nursery-size") + 1);
  }

  @Override
  public Set<String> sharedSettings() {
    return Set.of("control", "syncopation");
  }

  @Override
  public List<Design> variants(Design design) {
    Design floodgated = design.with("control", "allocation");
    Design one = MovingLayout.withOneObject(design);
    return List.of(
        design.with("slots", 1),
        one,
        one.with("reserve-nurseries", 0),
        floodgated,
        floodgated.with("slots", 1));
  }

  @Override
  public SpecInstance spec(Design design, List<Property> properties) {
    Map<String, Value> constants =
        MovingLayout.of(design.settings()).constants(design.settings(), properties);
    constants.put("Control", Value.of(design.settings().text("control")));
    return new SpecInstance(name(), "Syncopation", constants);
  }

  @Override
  public Optional<Blueprint> blueprint(Design design) {
    return Optional.of(
        MovingLayout.of(design.settings()).blueprint(SyncopationFactory.class, design.settings()));
  }

  @Override
  public Probe instantiate(Design design) {
    return new SyncopationProbe(new SyncopationFactory().build(blueprint(design).orElseThrow()));
  }
}
