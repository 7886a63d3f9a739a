package org.gcverify.collectors.metronome;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.gcverify.collectors.ClockProbe;
import org.gcverify.collectors.TimeSignatures;
import org.gcverify.common.settings.Setting;
import org.gcverify.common.settings.Settings;
import org.gcverify.common.tla.Value;
import org.gcverify.conformance.design.Declaration;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.ModelDeclaration;
import org.gcverify.conformance.design.Probe;
import org.gcverify.impl.beats.BeatScheduler;
import org.gcverify.impl.metronome.Metronome;
import org.gcverify.impl.metronome.Rule;
import org.gcverify.impl.syncopation.Syncopation;
import org.gcverify.impl.timed.Quota;
import org.gcverify.impl.timed.TimedMetronome;
import org.gcverify.impl.timed.TimedSyncopation;

/** The Metronome's model of timed=on, with or without a nursery. */
public final class MetronomeClock {

  private MetronomeClock() {}

  /** Call it after {@link TimeModel#declare}, whose model judges the schedule's safeguards. */
  public static ModelDeclaration declare(Declaration<?> whole, String module, int allocationTicks) {
    whole.cite("Clock", "Bacon 2");
    whole.cite(module, "Bacon 2, 4");
    if (module.equals("TimedSyncopation")) {
      whole.copiedVariable("ledger", "recent", "waiting");
    }
    ModelDeclaration it =
        ClockProbe.declare(
            whole,
            module,
            ClockProbe.Pace.settings(1, allocationTicks),
            ClockProbe.Pace::given,
            MetronomeClock::resized,
            MetronomeClock::of);
    it.settings(
        new Setting(
            "heap-objects",
            "timed: objects that the heap has room for; by default objects, and with a nursery one"
                + " more",
            ClockProbe.OBJECTS,
            null));
    it.constants(
        (design, values) -> {
          Settings given = design.settings();
          ClockProbe.putConstants(List.of(quota(given)), TimeSignatures.of(given).window(), values);
          List<Enum<?>> off = new ArrayList<>(given.switchedOff(Rule.class));
          off.addAll(given.switchedOff(BeatScheduler.Part.class));
          values.put("Off", Value.setOf(off));
        });
    return it;
  }

  private static ClockProbe of(Probe ofHeap, Design design) {
    Settings given = design.settings();
    BeatScheduler scheduler =
        new BeatScheduler(
            ofHeap.machine().memory(),
            TimeSignatures.of(given),
            TimeModel.control(given),
            EnumSet.complementOf(given.switchedOff(BeatScheduler.Part.class)));
    return new ClockProbe(
        ofHeap,
        ofHeap.collector() instanceof Syncopation nested
            ? new TimedSyncopation(nested, scheduler, quota(given))
            : new TimedMetronome((Metronome) ofHeap.collector(), scheduler, quota(given)));
  }

  private static Design resized(Design design) {
    Settings given = design.settings();
    // With a nursery the mature heap has no spare block, and a move needs one.
    int usual = given.number("objects") + (given.has("control") ? 1 : 0);
    return design.with(
        "objects",
        given.has("heap-objects") ? given.number("heap-objects") : usual,
        given.placeOfAny("heap-objects", "objects"));
  }

  /** What a reader of a verdict with timed=on must know. */
  public static List<String> remarks(Design design) {
    Settings given = resized(design).settings();
    return given.isOn("timed")
        ? List.of(
            "On the clock, the heap has room for %d objects, and the program keeps at most %d. %s"
                .formatted(
                    given.number("objects"),
                    given.number("live-objects"),
                    MovingLayout.of(given).legend()))
        : List.of();
  }

  private static Quota quota(Settings given) {
    return new Quota(
        1,
        MovingLayout.of(given).blocks(),
        given.number("live-objects"),
        given.number("allocation-ticks"));
  }
}
