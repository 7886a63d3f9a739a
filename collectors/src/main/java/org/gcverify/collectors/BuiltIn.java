package org.gcverify.collectors;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.apache.commons.text.CaseUtils;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Verdict;
import org.gcverify.common.settings.Setting;
import org.gcverify.conformance.api.Plugin;
import org.gcverify.conformance.design.Declaration;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Parts;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Symmetry;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Collector;
import org.gcverify.timing.tasks.TaskSet;

/** A plugin whose spec is in the folder of its name in specs/, and what several of them declare. */
public abstract class BuiltIn<C extends Collector> implements Plugin<C> {
  protected static final String KAUR = "Kaur: Garbage Collection in Real Time Systems (2009)";

  protected static final Safeguard WRITE_BARRIER =
      safeguard("write-barrier", "keeps a mutator from hiding an object from the marker");

  public static final Property WEAK_TRICOLOUR =
      Property.invariant(
          "WeakTricolour",
          "Every reachable white object hangs by white objects from something still to be"
              + " scanned.");

  private final String name;
  private final Class<C> type;
  private final Blueprint.Factory factory;
  private final Predicate<C> isCollecting;

  protected BuiltIn(
      String name, Class<C> type, Blueprint.Factory factory, Predicate<C> isCollecting) {
    this.name = name;
    this.type = type;
    this.factory = factory;
    this.isCollecting = isCollecting;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final C build(Blueprint blueprint) {
    return type.cast(factory.build(blueprint));
  }

  @Override
  public final boolean isCollecting(C collector) {
    return isCollecting.test(collector);
  }

  @Override
  public void declare(Declaration<C> it) {
    it.builtBy(factory.getClass());
  }

  @Override
  public Optional<String> spec() {
    return Optional.of(
        "/org/gcverify/specs/" + name() + "/" + CaseUtils.toCamelCase(name(), true, '-'));
  }

  /** One that keeps NoLiveFreed, as most do. */
  public static Safeguard safeguard(String setting, String purpose) {
    return Safeguard.of(setting, Property.NO_LIVE_FREED, purpose);
  }

  /** On a multiprocessor, the theorem covers the designs under sc that pass a test. */
  protected final void provedUnderScBy(
      Declaration<C> it, String theorem, Predicate<Design> covers) {
    it.theorem(
        design ->
            Optional.of(theorem)
                .filter(
                    unused ->
                        design.settings().text("memory-model").equals("sc")
                            && covers.test(design)));
  }

  /** The theorem covers the designs that have every safeguard, or all but some. */
  protected final void provedBy(Declaration<C> it, String theorem, String... except) {
    it.theorem(design -> Optional.of(theorem).filter(unused -> design.hasEverySafeguard(except)));
  }

  /** A timing's bounds assume a collector that is right, so without a safeguard it has no pass. */
  protected static BiFunction<Design, Limits, Outcome> judgedBy(Remedies remedies) {
    return (given, limits) -> {
      Design design = withAStackForEachTask(given);
      Outcome outcome = remedies.timing().apply(design, limits);
      // A pass says what it assumes in place of the cycle collector.
      Optional<String> lacked =
          design.lackedSafeguards().stream()
              .filter(name -> !name.equals("cycle-collector"))
              .findFirst();
      if (lacked.isEmpty()) {
        return remedies.addTo(outcome, design, limits);
      }
      return outcome.verdict() == Verdict.HOLDS
          ? outcome
              .unearned(
                  "The bounds assume every safeguard, and the design lacks " + lacked.get() + ".")
              .withTimings(outcome.timings().orElseThrow())
          : outcome;
    };
  }

  private static Design withAStackForEachTask(Design design) {
    if (design.tasks().isEmpty() || design.settings().isGiven("threads")) {
      return design;
    }
    boolean hasBackground =
        design.givenNames().stream().anyMatch(name -> name.endsWith("allocation-rate"));
    return design.with("threads", String.valueOf(design.tasks().size() + (hasBackground ? 1 : 0)));
  }

  /** Smaller bounds for real threads, unless the run is to show what the write barrier is for. */
  protected final void onThreadsWithBarrier(Declaration<C> it, Map<String, Object> bounds) {
    it.onThreads(
        given -> given.isOn("atomic-barrier") && given.isOn("write-barrier") ? bounds : Map.of());
  }

  /** For a spec that extends Tricolour or Snapshot. */
  protected final void marksAsKaur(Declaration<C> it) {
    it.paper(KAUR);
    it.cite("Snapshot", "Kaur 2.5");
    it.cite("Tricolour", "Kaur 2.5; Bacon 2");
    it.symmetry(design -> Symmetry.SLOTS_AND_THREADS);
  }

  /** For a collector whose timing judges deadlines. */
  protected static void declareTasks(Declaration<?> it, List<Setting> ofEach) {
    it.tasks(new Parts("task", ofEach, List.of()), "allocation-rate", "threads");
    it.validation(design -> requireNonNull(TaskSet.of(design.tasks())));
  }
}
