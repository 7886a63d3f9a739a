package org.gcverify.cli.certify;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.gcverify.cli.plan.Level;
import org.gcverify.cli.report.Certificate;
import org.gcverify.cli.report.Evidence;
import org.gcverify.common.result.Figure;
import org.gcverify.common.result.Gap;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Verdict;
import org.gcverify.common.text.OutcomeText;
import org.gcverify.conformance.adequacy.Widening;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.MemoryBound;
import org.gcverify.conformance.design.Models;
import org.gcverify.conformance.design.Sizing;
import org.gcverify.conformance.explore.Explorer;
import org.gcverify.conformance.explore.Survey;
import org.gcverify.explorer.sampling.Sample;
import org.jspecify.annotations.Nullable;

/** Has the explorer search past a design's bounds, until it has met every situation. */
final class LargerBounds {
  private static final int BRIEF_RUNS = 1_000;
  private static final int SAMPLED_OBJECTS = 8;
  private static final int SAMPLED_MUTATORS = 3;
  private static final int MOST_SAVED_BY_SYMMETRY = 20;

  /** Which of its properties were searched in a design. */
  private enum Reach {
    NOTHING,
    SAFETY,
    ALL
  }

  private final Request request;
  private final Design design;
  private final Level level;
  private final Engines engines;
  private final Map<Map<String, Object>, Reach> reached = new HashMap<>();
  private Certificate part;

  LargerBounds(Request request, Level level, Engines engines) {
    this.request = request;
    // Here the bounds of the memory model are raised like the others, one at a time.
    this.design = MemoryBound.allStated(request.design());
    this.level = level;
    this.engines = engines;
    this.part = request.blank();
  }

  /** It goes on from the search of the design's own bounds, and ends at any counterexample. */
  Certificate explore(Certificate explored) {
    if (!request.only(Property::isJudgedOnJava).isEmpty()) {
      reached.put(design.flattened(), Reach.ALL);
      Widening.of(design).forEach(this::explore);
      for (Gap gap : explored.unexercised()) {
        if (part.refutation().isEmpty() && explored.and(part).unexercised().contains(gap)) {
          explore(Widening.closing(gap, design, engines.limits()));
        }
      }
    }
    return part;
  }

  /** With every bound raised at once, which cannot be exhausted. */
  Certificate sample() {
    Design raised = Widening.allAtOnce(design);
    sample(raised, Sample.brief(BRIEF_RUNS));
    if (level.sampledRuns > 0 && part.refutation().isEmpty()) {
      Design roomy =
          Sizing.ifPossible(() -> Sizing.withObjectsSpread(design, SAMPLED_OBJECTS)).orElse(raised);
      sample(
          Sizing.ifPossible(() -> Sizing.atLeast(roomy, "mutators", SAMPLED_MUTATORS))
              .orElse(roomy),
          Sample.of(level.sampledRuns));
    }
    return part;
  }

  /** One that finds nothing is no evidence. One that is cut short leaves the verdict open. */
  private void sample(Design large, Sample runs) {
    List<Property> judged = judgedIn(large).stream().filter(Property::isOfOneState).toList();
    if (judged.isEmpty()) {
      return;
    }
    Evidence run = engines.sample(large, judged, runs);
    part =
        Engines.foundNothing(run.outcome(), runs)
            ? part.omitting(
                "With %s a sample of %s, which judges no liveness, found nothing, so nothing is claimed there."
                    .formatted(
                        StringUtils.defaultIfEmpty(
                            large.changesFrom(design), "the design's bounds"),
                        Figure.RUNS.describe(runs.runs())))
            : part.with(run);
  }

  private void explore(Widening widening) {
    widening
        .refusal()
        .ifPresent(
            why -> part = part.omitting("Some larger bounds were not explored: " + why + "."));
    for (Design larger : widening.designs()) {
      if (part.refutation().isPresent()) {
        return;
      }
      Reach reach = reached.computeIfAbsent(larger.flattened(), unused -> settle(larger));
      if (reach == Reach.ALL) {
        return;
      }
      if (reach == Reach.SAFETY) {
        break;
      }
    }
    for (Design smaller : widening.forLiveness()) {
      if (part.refutation().isPresent() || standsIn(smaller)) {
        return;
      }
    }
  }

  private Reach settle(Design larger) {
    List<Property> judged = judgedIn(larger);
    noteLeftOut(larger, judged);
    if (judged.isEmpty()) {
      return Reach.ALL;
    }
    List<Property> ofOneState = judged.stream().filter(Property::isOfOneState).toList();
    List<Property> liveness = judged.stream().filter(each -> !each.isOfOneState()).toList();
    boolean isSmall = isSmall(larger);
    if (!liveness.isEmpty() && isSmall) {
      return admit(engines.explore(larger, judged)) ? Reach.ALL : Reach.NOTHING;
    }
    Outcome known = null;
    if (!isSmall && Explorer.suitsSymbolic(larger)) {
      Evidence run = engines.exploreSymbolically(larger, judged, level.mostOfLarger);
      if (!Engines.outgrew(run.outcome())) {
        return admit(run) ? Reach.ALL : Reach.NOTHING;
      }
      known = run.outcome();
    }
    String why = "It has too many states for liveness.";
    if (!ofOneState.isEmpty()) {
      Evidence run = exploreSafety(larger, ofOneState, known);
      if (!Engines.outgrew(run.outcome())) {
        if (liveness.isEmpty() || run.outcome().verdict() == Verdict.VIOLATED) {
          return admit(run) ? Reach.ALL : Reach.NOTHING;
        }
        part = part.with(run.withoutLiveness());
        omit(larger, "the explorer did not search " + OutcomeText.names(liveness) + ". " + why);
        return Reach.SAFETY;
      }
      why = run.outcome().summary();
    }
    omit(larger, "the explorer did not finish, so nothing is claimed there. " + why);
    return Reach.NOTHING;
  }

  /**
   * By the search that has the better chance, after what a symbolic one with liveness has found.
   * Symmetry seldom saves more than a factor of some tens.
   */
  private Evidence exploreSafety(Design larger, List<Property> safety, @Nullable Outcome known) {
    return known != null
            && (known.held().containsAll(Property.names(safety))
                || known.states() > (long) MOST_SAVED_BY_SYMMETRY * level.mostOfLarger)
        ? engines.exploreSymbolically(larger, safety, level.mostOfLarger)
        : engines.exploreReduced(larger, safety, level.mostOfLarger);
  }

  /** Searches a design in place of one that is too large for liveness, if it can serve. */
  private boolean standsIn(Design smaller) {
    Reach known = reached.get(smaller.flattened());
    if (known != null) {
      return known == Reach.ALL;
    }
    List<Property> judged = judgedIn(smaller);
    if (judged.stream().allMatch(Property::isOfOneState) || !isSmall(smaller)) {
      return false;
    }
    Evidence run = engines.explore(smaller, judged);
    // Its search ended, but it is too small to free anything.
    if (run.outcome().verdict() == Verdict.INCONCLUSIVE
        && run.outcome().unexercised().isPresent()) {
      return false;
    }
    reached.put(smaller.flattened(), admit(run) ? Reach.ALL : Reach.NOTHING);
    return reached.get(smaller.flattened()) == Reach.ALL;
  }

  /**
   * Takes a search as evidence, unless a step throws just because a bound was lowered to make room.
   * A design may well use the global or the slot that it asks for.
   */
  boolean admit(Evidence run) {
    Map<String, Integer> lowered =
        Sizing.boundsOf(design).stream()
            .filter(name -> Sizing.valueOf(run.design(), name) < Sizing.valueOf(design, name))
            .collect(Collectors.toMap(name -> name, name -> Sizing.valueOf(run.design(), name)));
    boolean isTooSmall =
        throwsIn(run)
            && !lowered.isEmpty()
            && Sizing.ifPossible(() -> design.with(lowered))
                .filter(
                    small -> throwsIn(engines.explore(small, List.of(Property.NO_FREE_TOUCHED))))
                .isPresent();
    if (isTooSmall) {
      omit(
          run.design(),
          "a step throws, as it does if bounds are only lowered, so nothing is claimed there.");
    } else {
      part = part.with(run);
    }
    return !isTooSmall;
  }

  private static boolean throwsIn(Evidence run) {
    return run.outcome().property().equals(Optional.of(Property.NO_EXCEPTION.name()));
  }

  private boolean isSmall(Design larger) {
    return !Survey.hasMoreStates(larger, level.mostOfLargerForLiveness, engines.limits());
  }

  private void noteLeftOut(Design larger, List<Property> judged) {
    for (Property each : request.only(one -> one.isJudgedOnJava() && !judged.contains(one))) {
      if (!request.propertiesOf(larger).contains(each)) {
        omit(larger, "the design does not claim " + each.name() + ", so it was not searched.");
      } else if (isJoint(each, larger)) {
        part =
            part.omitting(
                each.name() + " is about the given sizes, so it was searched at no others.");
      }
    }
  }

  private void omit(Design larger, String why) {
    part = part.omitting("With " + larger.changesFrom(design) + " " + why);
  }

  private static boolean isJoint(Property property, Design whole) {
    return Models.judging(whole, List.of(property)).stream()
        .anyMatch(model -> model.collector().isJoint());
  }

  /**
   * A side model that is as in the design has been searched already. A joint one is about the sizes
   * that are given.
   */
  private List<Property> judgedIn(Design larger) {
    return request.propertiesOf(larger).stream()
        .filter(each -> each.isJudgedOnJava() && !isJoint(each, larger))
        .filter(
            each ->
                !Models.judgedBy(larger, List.of(each)).isEmpty()
                    || !constantsFor(each, larger).equals(constantsFor(each, design)))
        .toList();
  }

  private static Map<String, ?> constantsFor(Property property, Design whole) {
    Design side = Models.judging(whole, property);
    return side.collector().spec(side, List.of()).constants();
  }
}
