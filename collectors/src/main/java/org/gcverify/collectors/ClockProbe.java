package org.gcverify.collectors;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.gcverify.common.result.Property;
import org.gcverify.common.settings.Setting;
import org.gcverify.common.settings.Settings;
import org.gcverify.common.tla.Value;
import org.gcverify.conformance.design.Declaration;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.HeapGraph;
import org.gcverify.conformance.design.JointProbe;
import org.gcverify.conformance.design.ModelDeclaration;
import org.gcverify.conformance.design.Probe;
import org.gcverify.impl.timed.Clock;
import org.gcverify.impl.timed.Quota;
import org.gcverify.impl.timed.TimedSyncopation;
import org.jspecify.annotations.Nullable;

/** A {@link Clock} in the terms of Clock.tla, and what its collectors declare alike. */
public class ClockProbe extends JointProbe {
  public static final Property NEVER_OUT_OF_MEMORY =
      Property.invariant(
          "NeverOutOfMemory",
          "On the clock, a program that keeps within live-objects and allocation-ticks can always"
              + " allocate.");

  public static final Setting.Domain OBJECTS = new Setting.Range(1, HeapGraph.MOST_OBJECTS);
  public static final int LONGEST_GAP = 1000;

  private final Clock clock;

  public ClockProbe(Probe ofHeap, Clock clock) {
    super(ofHeap);
    this.clock = clock;
  }

  /** How many objects the program may keep, and its own ticks between two allocations. */
  public record Pace(int live, int ticks) {
    public static Pace given(Settings given) {
      return new Pace(given.number("live-objects"), given.number("allocation-ticks"));
    }

    /** Without a default, a collector's own rule gives the value. */
    public static List<Setting> settings(@Nullable Integer live, @Nullable Integer ticks) {
      return List.of(
          new Setting("live-objects", "timed: the most that are reachable", OBJECTS, live),
          new Setting(
              "allocation-ticks",
              "timed: the least of the program's own ticks from one allocation to the next",
              new Setting.Range(1, LONGEST_GAP),
              ticks));
    }
  }

  /** Adds the model of timed=on. */
  public static ModelDeclaration declare(
      Declaration<?> whole,
      String module,
      List<Setting> ofPace,
      Function<Settings, Pace> pace,
      UnaryOperator<Design> resized,
      BiFunction<Probe, Design, JointProbe> probe) {
    ModelDeclaration it =
        whole.jointModel(
            module,
            "The heap on a clock",
            Setting.toggle("timed", false, "whether the heap is also checked on a clock"),
            resized,
            probe);
    it.settings(TimeSignatures.settings());
    it.settings(ofPace.toArray(Setting[]::new));
    it.properties(NEVER_OUT_OF_MEMORY, TimeSignatures.UTILIZATION_HOLDS);
    it.constants(
        (design, values) -> values.put("Beat", Value.of(design.settings().number("beat-ticks"))));
    whole.figure(
        NEVER_OUT_OF_MEMORY,
        given ->
            "%d live, allocation-ticks=%d"
                .formatted(pace.apply(given).live(), pace.apply(given).ticks()));
    whole.figure(
        TimeSignatures.UTILIZATION_HOLDS,
        given -> TimeSignatures.utilizationOf(given, given.number("beats")));
    whole.validation(
        design -> {
          TimeSignatures.validate(design.settings());
          if (design.settings().isOn("timed")) {
            resized.apply(design).with("timed", "off").validated();
          }
        });
    return it;
  }

  public static void putConstants(List<Quota> quotas, long lap, Map<String, Value> values) {
    values.put("Lap", Value.of(lap));
    values.put(
        "QuotaBlocks", Value.sequence(quotas, quota -> Value.subset(quota.last(), quota::covers)));
    values.put("QuotaLive", Value.sequence(quotas, quota -> Value.of(quota.live())));
    values.put("QuotaTicks", Value.sequence(quotas, quota -> Value.of(quota.ticks())));
  }

  @Override
  protected void describeOwn(Map<String, Value> state) {
    state.put("tick", Value.of(clock.tick()));
    state.put("recent", TimeSignatures.valueOf(clock.recent()));
    if (clock instanceof TimedSyncopation) {
      state.put("ledger", TimeSignatures.valueOf(clock.scheduler().ledger()));
    }
    state.put(
        "due", Value.sequence(clock.quotas().size(), quota -> Value.of(clock.due(quota - 1))));
    state.put("waiting", Value.of(clock.isWaiting()));
  }

  @Override
  public final boolean satisfies(Property invariant) {
    return invariant.equals(NEVER_OUT_OF_MEMORY)
        ? !clock.isWaiting()
        : clock.recent().isWithinBudget();
  }
}
