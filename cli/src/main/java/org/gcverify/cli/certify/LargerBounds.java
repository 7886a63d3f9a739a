package org.gcverify.cli.certify;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gcverify.cli.plan.Level;
import org.gcverify.cli.report.Certificate;
import org.gcverify.cli.report.Evidence;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.result.Figure;
import org.gcverify.common.result.Gap;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Verdict;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Models;
import org.gcverify.conformance.design.Sizing;
import org.gcverify.conformance.earned.Widening;
import org.gcverify.conformance.explore.Sampler;
import org.gcverify.conformance.explore.Sizes;

/** Has the explorer search past a design's bounds, until it has met every situation. */
final class LargerBounds {
  private static final int SAMPLED_OBJECTS = 8;
  private static final int SAMPLED_MUTATORS = 3;

  private final Request request;
  private final Design design;
  private final Level level;
  private final Engines engines;
  private final Map<Map<String, Object>, Boolean> isSettled = new HashMap<>();
  private Certificate part;

  LargerBounds(Request request, Level level, Engines engines) {
    this.request = request;
    this.design = request.design();
    this.level = level;
    this.engines = engines;
    this.part = request.blank();
  }

  /** It goes on from the search of the design's own bounds, and ends at any counterexample. */
  Certificate explore(Certificate explored) {
    if (!request.only(Property::isJudgedOnJava).isEmpty()) {
      isSettled.put(design.flattened(), true);
      Widening.of(design).forEach(this::explore);
      for (Gap gap : explored.unexercised()) {
        if (part.refutation().isEmpty() && explored.and(part).unexercised().contains(gap)) {
          explore(Widening.closing(gap, design, engines.limits()));
        }
      }
    }
    return part;
  }

  /** Far past what can be exhausted. Only a counterexample is evidence. */
  Certificate sample() {
    Optional<Design> large =
        Sizing.ifPossible(() -> Sizing.withObjectsSpread(design, SAMPLED_OBJECTS))
            .map(
                roomy ->
                    Sizing.ifPossible(() -> Sizing.atLeast(roomy, "mutators", SAMPLED_MUTATORS))
                        .orElse(roomy));
    if (large.isEmpty()) {
      return part.omitting(
          "No runs were sampled: the design cannot have " + SAMPLED_OBJECTS + " objects.");
    }
    List<Property> judged = judgedIn(large.get()).stream().filter(Property::isOfOneState).toList();
    if (judged.isEmpty()) {
      return part;
    }
    String bounds = large.get().changesFrom(design);
    try {
      Evidence run = engines.sample(large.get(), judged, level.sampledRuns);
      String summary = run.outcome().summary();
      return run.outcome().verdict() == Verdict.VIOLATED
          ? part.with(run)
          : part.omitting(
              "With %s a sample of %s found nothing, so nothing is claimed there.%s"
                  .formatted(
                      bounds.isEmpty() ? "the design's bounds" : bounds,
                      Figure.RUNS.describe(run.outcome().figures().getOrDefault(Figure.RUNS, 0L)),
                      summary.equals(Sampler.NOTHING_FOUND) ? "" : " " + summary));
    } catch (BadInput tooLarge) {
      return part.omitting(
          "With %s no runs were sampled: %s.".formatted(bounds, tooLarge.getMessage()));
    }
  }

  private void explore(Widening widening) {
    widening
        .refusal()
        .ifPresent(
            why -> part = part.omitting("Some larger bounds were not explored: " + why + "."));
    for (Design larger : widening.designs()) {
      if (part.refutation().isPresent()
          || isSettled.computeIfAbsent(larger.flattened(), unused -> settle(larger))) {
        return;
      }
    }
  }

  /** Returns false if the design is too large for this level. */
  private boolean settle(Design larger) {
    List<Property> judged = judgedIn(larger);
    if (judged.isEmpty()) {
      return true;
    }
    List<Property> ofOneState = judged.stream().filter(Property::isOfOneState).toList();
    if (!judged.equals(ofOneState)
        && !Sizes.hasMoreStates(larger, level.mostOfLargerForLiveness, engines.limits())) {
      part = part.with(engines.explore(larger, judged));
      return true;
    }
    String why = "It has too many states for liveness.";
    if (!ofOneState.isEmpty()) {
      Evidence run = engines.exploreReduced(larger, ofOneState, level.mostOfLarger);
      if (!Engines.outgrew(run.outcome(), level.mostOfLarger)) {
        part = part.with(run);
        return true;
      }
      why = run.outcome().summary();
    }
    part =
        part.omitting(
            "With %s the explorer did not finish, so nothing is claimed there. %s"
                .formatted(larger.changesFrom(design), why));
    return false;
  }

  /**
   * A side model that is as in the design has been searched already. A joint one is about the sizes
   * that are given.
   */
  private List<Property> judgedIn(Design larger) {
    return request.propertiesOf(larger).stream()
        .filter(
            each ->
                each.isJudgedOnJava()
                    && Models.judging(larger, List.of(each)).stream()
                        .noneMatch(model -> model.collector().isJoint())
                    && (!Models.judgedBy(larger, List.of(each)).isEmpty()
                        || !constantsFor(each, larger).equals(constantsFor(each, design))))
        .toList();
  }

  private static Map<String, ?> constantsFor(Property property, Design whole) {
    Design side = Models.judging(whole, property);
    return side.collector().spec(side, List.of()).constants();
  }
}
