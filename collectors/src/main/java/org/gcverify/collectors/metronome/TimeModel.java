package org.gcverify.collectors.metronome;

import java.util.EnumSet;
import java.util.Map;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Dimension;
import org.gcverify.common.result.Property;
import org.gcverify.common.settings.Setting;
import org.gcverify.common.settings.Settings;
import org.gcverify.common.tla.Value;
import org.gcverify.conformance.design.Declaration;
import org.gcverify.conformance.design.ModelDeclaration;
import org.gcverify.conformance.design.Probe;
import org.gcverify.impl.beats.BeatScheduler;
import org.gcverify.impl.beats.Bursts;
import org.gcverify.impl.beats.Control;
import org.gcverify.impl.beats.Signature;

/** The side model of the Metronome's time: {@link Bursts} in the terms of Beats.tla. */
public final class TimeModel extends Probe {
  public static final Property UTILIZATION_HOLDS =
      Property.invariant("UtilizationHolds", "The mutator gets its share of every sliding window.");
  private static final int LONGEST_WINDOW = 64;

  private final Bursts bursts;
  private final BeatScheduler scheduler;

  private TimeModel(Bursts bursts) {
    super(bursts.machine());
    this.bursts = bursts;
    this.scheduler = bursts.scheduler();
  }

  /** The caller adds the safeguards, and the settings of a nursery. */
  public static ModelDeclaration declare(Declaration<?> whole) {
    whole.cite("Beats", "Bacon 2, 4");
    whole.validation(design -> validate(design.settings()));
    whole.figure(UTILIZATION_HOLDS, TimeModel::utilizationOf);
    ModelDeclaration it =
        whole.sideModel("Beats", "The model of time", design -> of(design.settings()));
    it.settings(
        Setting.number(
            "beats", 5, 2, LONGEST_WINDOW, "beats in a measure, the window of the utilization"),
        Setting.number(
            "collector-beats",
            2,
            1,
            LONGEST_WINDOW - 1,
            "beats of a measure that the collector may have"),
        Setting.number("beat-ticks", 2, 1, 8, "ticks in a beat"));
    it.properties(UTILIZATION_HOLDS);
    it.constants(
        (design, values) -> {
          Signature signature = signature(design.settings());
          values.put("Control", Value.of(control(design.settings())));
          values.put("Beat", Value.of(signature.beat()));
          values.put("NurseryBeats", Value.of(signature.nurseryBeats()));
          values.put("SmallestNursery", Value.of(signature.smallestNursery()));
        });
    return it;
  }

  @Override
  protected void describe(Map<String, Value> state) {
    int window = scheduler.signature().window();
    state.put(
        "recent",
        Value.sequence(
            window,
            tick -> Value.of(scheduler.used(window - tick + 1) > scheduler.used(window - tick))));
    state.put("clock", Value.of(scheduler.clock()));
    state.put("limit", Value.of(bursts.limit()));
    state.put("fill", Value.of(bursts.fill()));
    state.put("owed", Value.of(bursts.owed()));
  }

  @Override
  public boolean satisfies(Property invariant) {
    return scheduler.used(scheduler.signature().window()) <= scheduler.signature().budget();
  }

  private static TimeModel of(Settings given) {
    return new TimeModel(
        new Bursts(
            signature(given),
            control(given),
            EnumSet.complementOf(given.switchedOff(BeatScheduler.Part.class))));
  }

  private static void validate(Settings given) {
    if (given.number("collector-beats") >= given.number("beats")) {
      throw new BadInput(
          given.placeOfAny("collector-beats", "beats"), "collector-beats must be less than beats");
    }
    if (given.number("beats") * given.number("beat-ticks") > LONGEST_WINDOW) {
      throw new BadInput(
          given.placeOfAny("beats", "beat-ticks"),
          "a measure has at most " + LONGEST_WINDOW + " ticks");
    }
    if (given.has("control") && given.number("smallest-nursery") > given.number("beat-ticks")) {
      throw new BadInput(
          given.placeOfAny("smallest-nursery", "beat-ticks"),
          "smallest-nursery must be at most beat-ticks");
    }
  }

  private static String utilizationOf(Settings given) {
    int beats = given.number("beats");
    return Dimension.SHARE.show(1 - (double) given.number("collector-beats") / beats)
        + " of "
        + beats
        + " beats";
  }

  private static Control control(Settings given) {
    return given.has("control") ? given.choice("control", Control.class) : Control.NONE;
  }

  private static Signature signature(Settings given) {
    boolean hasNursery = given.has("control");
    return new Signature(
        given.number("beats"),
        given.number("collector-beats"),
        given.number("beat-ticks"),
        hasNursery ? given.number("nursery-beats") : 1,
        hasNursery ? given.number("smallest-nursery") : 1);
  }
}
