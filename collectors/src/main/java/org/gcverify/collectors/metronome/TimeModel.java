package org.gcverify.collectors.metronome;

import java.util.EnumSet;
import java.util.Map;
import org.gcverify.collectors.TimeSignatures;
import org.gcverify.common.result.Property;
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
    whole.copiedVariable("ledger", "recent", "owed");

    ModelDeclaration it =
        whole.sideModel("Beats", "The model of time", design -> of(design.settings()));
    it.settings(TimeSignatures.settings());
    it.properties(TimeSignatures.UTILIZATION_HOLDS);
    it.constants(
        (design, values) -> {
          Signature signature = TimeSignatures.of(design.settings());
          values.put("Control", Value.of(control(design.settings())));
          values.put("Beat", Value.of(signature.beat()));
          values.put("NurseryBeats", Value.of(signature.nurseryBeats()));
          values.put("SmallestNursery", Value.of(signature.smallestNursery()));
        });
    return it;
  }

  @Override
  protected void describe(Map<String, Value> state) {
    state.put("recent", TimeSignatures.valueOf(bursts.recent()));
    state.put("ledger", TimeSignatures.valueOf(scheduler.ledger()));
    state.put("clock", Value.of(scheduler.clock()));
    state.put("limit", Value.of(bursts.limit()));
    state.put("fill", Value.of(bursts.fill()));
    state.put("owed", Value.of(bursts.owed()));
  }

  @Override
  public boolean satisfies(Property invariant) {
    return bursts.recent().isWithinBudget();
  }

  private static TimeModel of(Settings given) {
    return new TimeModel(
        new Bursts(
            TimeSignatures.of(given),
            control(given),
            EnumSet.complementOf(given.switchedOff(BeatScheduler.Part.class))));
  }

  static Control control(Settings given) {
    return given.has("control") ? given.choice("control", Control.class) : Control.NONE;
  }
}
