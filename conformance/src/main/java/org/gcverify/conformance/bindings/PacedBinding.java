package org.gcverify.conformance.bindings;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gcverify.conformance.design.Binding;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.design.Settings;
import org.gcverify.conformance.result.Limits;
import org.gcverify.conformance.result.Outcome;
import org.gcverify.conformance.timing.PacedTiming;
import org.gcverify.conformance.tla.State;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.paced.Demand;
import org.gcverify.impl.paced.Paced;
import org.gcverify.impl.paced.Pacer;
import org.gcverify.impl.paced.Priorities;

/** Binds specs/paced to {@link Paced}, {@link Demand} and {@link Priorities}. */
final class PacedBinding extends PlainBinding {
  private static final Property NEVER_OUT_OF_MEMORY =
      invariant(
          "NeverOutOfMemory",
          "A program that keeps at most live-units of heap-units reachable can always allocate.");
  private static final Property NEVER_DELAYED =
      invariant(
          "CriticalNeverDelayed",
          "Under priority scheduling, the collector never keeps the critical thread waiting.");
  private static final Property CRITICAL_HAS_MEMORY =
      invariant(
          "CriticalNeverOutOfMemory",
          "Under priority scheduling, the reserve lasts the critical thread.");

  private static final List<Setting> PACING =
      List.of(
          Setting.choice("pacing", "what an allocation pays", Pacer.Pacing.values()),
          Setting.toggle(
              "charge-after", true, "whether f in 1/f is what is free after the allocation"),
          Setting.number("ratio", 4, 1, 1000, "the progress for a unit, under fixed-ratio"),
          Setting.number(
              "most-work",
              4,
              1,
              1000,
              "the progress for a unit above which the heap grows, under growth; timing takes it"
                  + " for a requirement"));
  private static final List<Setting> UNITS =
      List.of(
          Setting.number(
              "heap-units", 12, 2, 1000, "the heap, in the models of pace and of priorities"),
          Setting.number("live-units", 5, 1, 1000, "how much of it can be reachable"));
  private static final List<Setting> CRITICAL =
      List.of(
          Setting.number(
              "cycle-ticks", 2, 1, 100, "the ticks that a cycle takes, under priority scheduling"),
          Setting.number(
              "critical-units", 1, 1, 100, "what the critical thread allocates in a release"),
          Setting.number("critical-period", 2, 1, 100, "the least ticks between its releases"),
          Setting.number(
              "reserve", 3, 0, 1000, "the free units at which the collector is boosted"));

  private final List<Binding> sides =
      List.of(
          new SideModel(
              name(),
              "Demand",
              "The model of pace",
              Stream.of(PACING, UNITS).flatMap(List::stream).toList(),
              List.of(
                  new Safeguard(
                      "pacing",
                      "time-share",
                      NEVER_OUT_OF_MEMORY,
                      "ties the collector's progress to allocation"),
                  new Safeguard(
                      "charge-after",
                      "off",
                      NEVER_OUT_OF_MEMORY,
                      "rounds the pace for whole units",
                      Map.of("live-units", 9)),
                  new Safeguard(
                      "ratio",
                      "2",
                      NEVER_OUT_OF_MEMORY,
                      "is high enough for the share that is reachable",
                      Map.of("pacing", "fixed-ratio"))),
              List.of(NEVER_OUT_OF_MEMORY),
              Map.of(),
              blueprint -> probe(new Demand(blueprint))),
          new SideModel(
              name(),
              "Priorities",
              "The model of priorities",
              Stream.of(UNITS, CRITICAL).flatMap(List::stream).toList(),
              List.of(
                  guard(
                      "preempt-collector",
                      NEVER_DELAYED,
                      "lets the critical thread preempt the collector"),
                  guard(
                      "boost",
                      CRITICAL_HAS_MEMORY,
                      "raises the collector above the other threads when memory is short"),
                  new Safeguard(
                      "reserve",
                      "1",
                      CRITICAL_HAS_MEMORY,
                      "lasts the critical thread until a cycle frees something")),
              List.of(NEVER_DELAYED, CRITICAL_HAS_MEMORY),
              Map.of(),
              blueprint -> probe(new Priorities(blueprint))));

  @Override
  public String name() {
    return "paced";
  }

  @Override
  public String summary() {
    return "Mark-sweep that is paid for at allocation, or scheduled by priority";
  }

  @Override
  List<Setting> own() {
    return PACING;
  }

  @Override
  List<Safeguard> ownSafeguards() {
    return List.of(WRITE_BARRIER);
  }

  @Override
  List<Property> ownProperties() {
    return List.of();
  }

  @Override
  Class<? extends Blueprint.Factory> factory() {
    return Paced.Factory.class;
  }

  @Override
  public List<Binding> sideModels() {
    return sides;
  }

  @Override
  List<Setting> figures() {
    return PacedTiming.SETTINGS;
  }

  @Override
  public boolean hasTiming() {
    return true;
  }

  @Override
  public Set<String> timingSettings() {
    return Set.of("pacing", "charge-after", "ratio", "most-work", "write-barrier");
  }

  @Override
  public Set<String> sharedSettings() {
    return PACING.stream().map(Setting::name).collect(Collectors.toSet());
  }

  @Override
  public Optional<String> figure(Design design, Property property) {
    Settings settings = design.settings();
    return Optional.of(
            settings.number("live-units") + " of " + settings.number("heap-units") + " units live")
        .filter(
            unused -> property.equals(NEVER_OUT_OF_MEMORY) || property.equals(CRITICAL_HAS_MEMORY));
  }

  @Override
  public Outcome timing(Design design, Limits limits) {
    return PacedTiming.of(design, limits);
  }

  @Override
  public Probe instantiate(Design design) {
    return new SnapshotProbe<>(new Paced.Factory().build(blueprint(design).orElseThrow())) {
      @Override
      void addVariables(Map<String, Value> state) {
        state.put("size", Value.of(collector.size()));
        state.put("debt", Value.of(collector.debt()));
      }
    };
  }

  private static Probe probe(Demand demand) {
    return new SideProbe(demand.machine()) {
      @Override
      public State state() {
        SortedMap<String, Value> state = variablesOf(demand.counts());
        state.put("size", Value.of(demand.size()));
        return new State(state);
      }

      @Override
      public boolean satisfies(Property invariant) {
        return !demand.isOutOfMemory();
      }
    };
  }

  private static Probe probe(Priorities threads) {
    return new SideProbe(threads.machine()) {
      @Override
      public State state() {
        SortedMap<String, Value> state = variablesOf(threads.counts());
        state.put("collecting", Value.of(threads.isCollecting()));
        return new State(state);
      }

      @Override
      public boolean satisfies(Property invariant) {
        return invariant.equals(NEVER_DELAYED) ? !threads.isDelayed() : !threads.isOutOfMemory();
      }
    };
  }
}
