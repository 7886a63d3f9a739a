package org.gcverify.collectors.hierarchical;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gcverify.collectors.ClockProbe;
import org.gcverify.collectors.TimeSignatures;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.settings.Setting;
import org.gcverify.common.settings.Settings;
import org.gcverify.common.tla.Value;
import org.gcverify.conformance.design.Declaration;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.HeapGraph;
import org.gcverify.conformance.design.ModelDeclaration;
import org.gcverify.conformance.design.Probe;
import org.gcverify.impl.beats.BeatScheduler;
import org.gcverify.impl.beats.Control;
import org.gcverify.impl.hierarchical.Hierarchy;
import org.gcverify.impl.hierarchical.Scheduler;
import org.gcverify.impl.hierarchical.Timing;
import org.gcverify.impl.timed.Quota;
import org.gcverify.impl.timed.TimedHierarchy;

/**
 * The heaplets' model of timed=on: a {@link TimedHierarchy} in the terms of TimedHierarchical.tla.
 */
final class HeapletClock extends ClockProbe {
  /** Those of each heaplet. */
  static final List<Setting> SETTINGS =
      List.of(
          new Setting(
              "heap-objects",
              "timed: objects that it has room for; by default, one more than live-objects",
              OBJECTS,
              null),
          new Setting(
              "live-objects",
              "timed: the most that are reachable in it; by default 1, or 0 if objects is",
              new Setting.Range(0, HeapGraph.MOST_OBJECTS - 1),
              null),
          new Setting(
              "allocation-ticks",
              "timed: the least of the program's own ticks from one allocation in it to the next",
              new Setting.Range(1, LONGEST_GAP),
              null));

  // Ticks between allocations with which the default tree keeps up, by its live objects.
  private static final int TICKS_FOR_ONE = 90;
  private static final int TICKS_FOR_MORE = 200;

  private final TimedHierarchy clock;

  private HeapletClock(Probe ofHeap, TimedHierarchy clock) {
    super(ofHeap, clock);
    this.clock = clock;
  }

  static void declare(Declaration<Hierarchy> whole, Setting.Domain schedule) {
    whole.cite("Clock", "Pizlo 3.7");
    whole.cite("TimedHierarchical", "Pizlo 3.7");
    ModelDeclaration it =
        declare(
            whole,
            "TimedHierarchical",
            Pace.settings(null, null),
            HeapletClock::pace,
            HeapletClock::resized,
            HeapletClock::of);
    it.settings(
        new Setting(
            "mutator-schedule",
            "timed, timing: the beats in which the program runs; by default, all",
            schedule,
            null));
    it.constants(
        (design, values) -> {
          putConstants(quotas(design), lap(design), values);
          values.put("MutatorSchedule", HierarchicalPlugin.quanta(program(design.settings())));
        });
    whole.figure(
        TimeSignatures.UTILIZATION_HOLDS,
        given -> TimeSignatures.utilizationOf(given, wakingBeats(given)));
    whole.validation(HeapletClock::validate);
  }

  private static HeapletClock of(Probe ofHeap, Design design) {
    BeatScheduler scheduler =
        new BeatScheduler(
            ofHeap.machine().memory(),
            TimeSignatures.of(design.settings()),
            Control.NONE,
            EnumSet.allOf(BeatScheduler.Part.class));
    return new HeapletClock(
        ofHeap,
        new TimedHierarchy(
            (Hierarchy) ofHeap.collector(),
            scheduler,
            quotas(design),
            HeapletLayout.of(design).running(),
            program(design.settings())));
  }

  static Design resized(Design design) {
    return design.withEachPart(HeapletClock::resized);
  }

  private static Settings resized(Settings part) {
    int live =
        part.has("live-objects")
            ? part.number("live-objects")
            : Math.min(1, part.number("objects"));
    int room = part.has("heap-objects") ? part.number("heap-objects") : live + Math.min(1, live);
    Place place = part.placeOfAny("heap-objects", "live-objects");
    return part.with("live-objects", live, place).with("objects", room, place);
  }

  /** Of a resized design: each heaplet's, and then that of the whole heap. */
  private static List<Quota> quotas(Design design) {
    List<Quota> quotas = new ArrayList<>();
    int blocks = 0;
    for (Settings part : HeapletLayout.parentsFirst(design.parts())) {
      quotas.add(
          new Quota(
              blocks + 1,
              blocks + part.number("objects"),
              part.number("live-objects"),
              part.has("allocation-ticks") ? part.number("allocation-ticks") : 1));
      blocks += part.number("objects");
    }
    Pace pace = pace(design.settings());
    quotas.add(new Quota(1, blocks, pace.live(), pace.ticks()));
    return quotas;
  }

  /** A cross-reference takes two live objects, and garbage that it holds takes longer to free. */
  static Pace pace(Settings given) {
    boolean hasTicks = given.has("allocation-ticks");
    int live = given.has("live-objects") ? given.number("live-objects") : hasTicks ? 1 : 2;
    int usual = live == 1 ? TICKS_FOR_ONE : TICKS_FOR_MORE;
    return new Pace(live, hasTicks ? given.number("allocation-ticks") : usual);
  }

  static Timing program(Settings settings) {
    Timing given = HeapletLayout.timing(settings, "mutator-");
    return given.isSporadic() ? new Timing("R", given.priority()) : given;
  }

  /** The fewest in any measure. */
  private static int wakingBeats(Settings given) {
    Timing program = program(given);
    long fewest = Long.MAX_VALUE;
    for (int first = 0; first < program.schedule().length(); first++) {
      IntStream measure = IntStream.range(first, first + given.number("beats"));
      fewest = Math.min(fewest, measure.filter(program::isReleasedIn).count());
    }
    return (int) fewest;
  }

  private static long lap(Design design) {
    return TimedHierarchy.lap(
        TimeSignatures.of(design.settings()),
        HeapletLayout.of(design).running(),
        program(design.settings()));
  }

  private static void validate(Design design) {
    Settings given = design.settings();
    if (given.isOn("timed") && wakingBeats(given) <= given.number("collector-beats")) {
      throw new BadInput(
          given.placeOfAny("mutator-schedule", "collector-beats"),
          "mutator-schedule needs more 'R's than collector-beats in every measure, or the"
              + " collectors may take all of the program's time");
    }
    if (given.isOn("timed") && lap(design) > Scheduler.LONGEST_PERIOD) {
      throw new BadInput(
          given.placeOfAny("mutator-schedule", "beats", "timed"),
          "the measure and the schedules must all repeat within "
              + Scheduler.LONGEST_PERIOD
              + " ticks");
    }
    if (given.isOn("timed")
        && resized(design).parts().stream().allMatch(part -> part.number("live-objects") == 0)) {
      throw new BadInput(
          design.parts().get(0).placeOf("live-objects"),
          "no heaplet may have a live object, so the program could not allocate");
    }
  }

  @Override
  protected void describeOwn(Map<String, Value> state) {
    super.describeOwn(state);
    state.put("last", Value.of(clock.last()));
  }
}
