package org.gcverify.conformance.bindings;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.design.Situation;
import org.gcverify.conformance.design.SpecInstance;
import org.gcverify.conformance.timing.MetronomeTiming;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.metronome.Metronome;
import org.gcverify.impl.metronome.MetronomeFactory;
import org.gcverify.impl.metronome.YoungSpace;

/** Binds specs/metronome to {@link Metronome}. */
final class MetronomeBinding extends MovingBinding {
  MetronomeBinding() {
    super(false);
  }

  @Override
  public String name() {
    return "metronome";
  }

  @Override
  public String summary() {
    return "Snapshot mark-sweep with pages, arraylets, incremental defragmentation and a clock";
  }

  @Override
  public List<Setting> settings() {
    return Stream.of(
            MovingLayout.settings(1),
            time.settings(),
            Safeguard.toggles(safeguards()),
            MetronomeTiming.settings(false))
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public List<Property> properties() {
    return Property.commonAnd(
        MarkSweepBinding.WEAK_TRICOLOUR,
        MovingProperties.TO_SPACE,
        MovingProperties.ARRAYLETS_ACCOUNTED,
        MovingProperties.SPACE_REUSED_IN_TIME,
        Property.REFINES_PROTOCOL,
        BeatsBinding.UTILIZATION_HOLDS);
  }

  @Override
  public List<Safeguard> safeguards() {
    return Stream.of(MovingSafeguards.OF_THE_HEAP, time.safeguards())
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public List<Situation> situations(Design design) {
    return design.settings().isOn("defragment") ? List.of(Situation.MOVE) : List.of();
  }

  @Override
  public List<Design> variants(Design design) {
    return List.of(
        design.with("slots", 1),
        design.with("spare-blocks", 0),
        MovingLayout.withOneObject(design));
  }

  @Override
  public SpecInstance spec(Design design, List<Property> properties) {
    return new SpecInstance(
        name(),
        "Metronome",
        MovingLayout.of(design.settings()).constants(design.settings(), properties));
  }

  @Override
  public Optional<Blueprint> blueprint(Design design) {
    return Optional.of(
        MovingLayout.of(design.settings()).blueprint(MetronomeFactory.class, design.settings()));
  }

  @Override
  public Probe instantiate(Design design) {
    Metronome collector = new MetronomeFactory().build(blueprint(design).orElseThrow());
    return new MetronomeProbe(collector, collector.major(), YoungSpace.NONE);
  }
}
