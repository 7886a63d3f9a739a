package org.gcverify.conformance.bindings;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gcverify.conformance.design.Binding;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Settings;
import org.gcverify.conformance.design.Symmetry;
import org.gcverify.conformance.result.Limits;
import org.gcverify.conformance.result.Outcome;
import org.gcverify.conformance.timing.MetronomeTiming;
import org.gcverify.impl.metronome.Rule;

/** What the Metronome's binding has in common with and without a nursery. */
abstract class MovingBinding implements Binding {
  final Binding time;

  MovingBinding(boolean hasNursery) {
    this.time = new BeatsBinding(hasNursery);
  }

  @Override
  public final void validate(Design design) {
    requireNonNull(MovingLayout.of(design.settings()));
    time.validate(design);
  }

  @Override
  public final Optional<String> theorem(Design design) {
    boolean hasEveryRule = design.settings().switchedOff(Rule.class).isEmpty();
    return Optional.of(design.settings().has("control") ? "Handoff" : "Forwarding")
        .filter(unused -> hasEveryRule);
  }

  @Override
  public final List<String> ownBounds() {
    return Stream.of("page-size", "spare-blocks", "arraylet-size", "arraylets", "nursery-size")
        .filter(name -> settings().stream().anyMatch(each -> each.name().equals(name)))
        .toList();
  }

  @Override
  public final List<Binding> sideModels() {
    return List.of(time);
  }

  @Override
  public final boolean hasTiming() {
    return true;
  }

  @Override
  public final Set<String> timingSettings() {
    return Set.of(
        "beats",
        "collector-beats",
        "control",
        "time-based",
        "syncopation",
        "reserve-beat",
        "sliding-window");
  }

  @Override
  public final Set<String> settingsUnusedBy(List<Property> checked) {
    return checked.contains(MovingProperties.SPACE_REUSED_IN_TIME)
        ? Set.of()
        : Set.of("cycle-bound");
  }

  @Override
  public final Optional<String> figure(Design design, Property property) {
    if (property.equals(BeatsBinding.UTILIZATION_HOLDS)) {
      return Optional.of(BeatsBinding.utilizationOf(design.settings()));
    }
    return Optional.of("within " + design.settings().number("cycle-bound") + " cycles")
        .filter(unused -> property.equals(MovingProperties.SPACE_REUSED_IN_TIME));
  }

  @Override
  public final Outcome timing(Design design, Limits limits) {
    return MetronomeTiming.of(design, limits);
  }

  @Override
  public final Symmetry symmetry(Design design) {
    return Symmetry.SLOTS_AND_THREADS;
  }

  @Override
  public final boolean claims(Design design, Property property) {
    if (property.equals(MovingProperties.OFF_BEAT_RELEASED_IN_TIME)) {
      return MovingLayout.handsOff(design.settings());
    }
    return !property.equals(MovingProperties.ARRAYLETS_ACCOUNTED)
        || MovingLayout.of(design.settings()).layout().arraylets() > 0;
  }

  @Override
  public final boolean isSlowInTlc(Property property) {
    return Binding.super.isSlowInTlc(property) || MovingProperties.OF_HISTORY.contains(property);
  }

  @Override
  public final Map<String, Object> threadedDefaults(Settings given) {
    // These two show only when one object refers to another.
    return given.isOn("write-barrier") && given.isOn("shade-copy")
        ? Map.of("objects", 1, "globals", 1, "slots", 1)
        : Map.of();
  }
}
