package org.gcverify.conformance.bindings;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gcverify.conformance.design.Binding;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.design.Settings;
import org.gcverify.conformance.design.SpecInstance;
import org.gcverify.conformance.input.BadInput;
import org.gcverify.conformance.input.Dimension;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.beats.BeatScheduler;
import org.gcverify.impl.beats.Bursts;
import org.gcverify.impl.beats.Control;
import org.gcverify.impl.beats.Signature;

/** Binds specs/shared/Beats.tla to {@link Bursts}: the side model of the Metronome's time. */
final class BeatsBinding implements Binding {
  static final Property UTILIZATION_HOLDS =
      new Property(
          "UtilizationHolds",
          Property.Kind.INVARIANT,
          "The mutator gets its share of every sliding window.");

  private static final int LONGEST_WINDOW = 64;

  private final boolean hasNursery;

  BeatsBinding(boolean hasNursery) {
    this.hasNursery = hasNursery;
  }

  @Override
  public String name() {
    return hasNursery ? "syncopation" : "metronome";
  }

  @Override
  public String summary() {
    return "The model of time";
  }

  @Override
  public List<Setting> settings() {
    List<Setting> settings =
        new ArrayList<>(
            List.of(
                Setting.number(
                    "beats",
                    5,
                    2,
                    LONGEST_WINDOW,
                    "beats in a measure, the window of the utilization"),
                Setting.number(
                    "collector-beats",
                    2,
                    1,
                    LONGEST_WINDOW - 1,
                    "beats of a measure that the collector may have"),
                Setting.number("beat-ticks", 2, 1, 8, "ticks in a beat")));
    if (hasNursery) {
      settings.add(
          Setting.number(
              "nursery-beats", 1, 1, 8, "beats that a full nursery can take to evacuate"));
      settings.add(
          Setting.number(
              "smallest-nursery", 1, 1, 8, "ticks below which allocation control floodgates"));
    }
    return settings;
  }

  @Override
  public void validate(Design design) {
    Settings settings = design.settings();
    refuseIf(
        settings.number("collector-beats") >= settings.number("beats"),
        settings,
        "collector-beats",
        "beats",
        "collector-beats must be less than beats");
    refuseIf(
        settings.number("beats") * settings.number("beat-ticks") > LONGEST_WINDOW,
        settings,
        "beats",
        "beat-ticks",
        "a measure has at most " + LONGEST_WINDOW + " ticks");
    refuseIf(
        hasNursery && settings.number("smallest-nursery") > settings.number("beat-ticks"),
        settings,
        "smallest-nursery",
        "beat-ticks",
        "smallest-nursery must be at most beat-ticks");
  }

  private static void refuseIf(
      boolean bad, Settings settings, String first, String second, String cause) {
    if (bad) {
      throw new BadInput(settings.placeOfAny(first, second), cause);
    }
  }

  @Override
  public List<Property> properties() {
    return List.of(UTILIZATION_HOLDS);
  }

  @Override
  public List<Safeguard> safeguards() {
    if (!hasNursery) {
      return List.of(
          new Safeguard(
              "time-based",
              "off",
              UTILIZATION_HOLDS,
              "schedules the collector by the clock, and not by allocation"));
    }
    return List.of(
        new Safeguard(
            "syncopation", "off", UTILIZATION_HOLDS, "moves the work of a burst to a later time"),
        new Safeguard(
            "reserve-beat",
            "off",
            UTILIZATION_HOLDS,
            "keeps a beat for an evacuation that cannot be cut short",
            Map.of("control", "allocation")),
        new Safeguard(
            "sliding-window",
            "off",
            UTILIZATION_HOLDS,
            "counts the collector's time over the last window, not from the measure's start"));
  }

  static String utilizationOf(Settings settings) {
    int beats = settings.number("beats");
    return Dimension.SHARE.show(1 - (double) settings.number("collector-beats") / beats)
        + " of "
        + beats
        + " beats";
  }

  @Override
  public SpecInstance spec(Design design, List<Property> properties) {
    Signature signature = signature(design.settings());
    Map<String, Value> constants = new LinkedHashMap<>();
    constants.put("Control", Value.of(control(design.settings())));
    constants.put("Beats", Value.of(signature.beats()));
    constants.put("CollectorBeats", Value.of(signature.collectorBeats()));
    constants.put("Beat", Value.of(signature.beat()));
    constants.put("NurseryBeats", Value.of(signature.nurseryBeats()));
    constants.put("SmallestNursery", Value.of(signature.smallestNursery()));
    constants.put("Off", Value.setOf(design.settings().switchedOff(BeatScheduler.Part.class)));
    return new SpecInstance(name(), "Beats", constants);
  }

  @Override
  public Probe instantiate(Design design) {
    Settings settings = design.settings();
    return new BeatsProbe(
        new Bursts(
            signature(settings),
            control(settings),
            EnumSet.complementOf(settings.switchedOff(BeatScheduler.Part.class))));
  }

  private Control control(Settings settings) {
    return hasNursery ? settings.choice("control", Control.class) : Control.NONE;
  }

  private Signature signature(Settings settings) {
    return new Signature(
        settings.number("beats"),
        settings.number("collector-beats"),
        settings.number("beat-ticks"),
        hasNursery ? settings.number("nursery-beats") : 1,
        hasNursery ? settings.number("smallest-nursery") : 1);
  }
}
