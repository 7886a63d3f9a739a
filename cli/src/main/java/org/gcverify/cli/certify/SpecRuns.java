package org.gcverify.cli.certify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gcverify.cli.plan.Level;
import org.gcverify.cli.report.Certificate;
import org.gcverify.cli.report.Engine;
import org.gcverify.common.result.BlindSpot;
import org.gcverify.common.result.Gap;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.adequacy.Ablation;
import org.gcverify.conformance.adequacy.CoveringDesigns;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Models;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Sizing;
import org.gcverify.conformance.explore.Survey;

/**
 * Has TLC check a design's spec, compare it with the Java and check its refinement, at bounds that
 * could show a fault.
 */
record SpecRuns(Request request, Level level, Engines engines, Safeguards safeguards) {
  /** The heap's model first, and then each side model. */
  Certificate run() {
    Certificate part = request.blank();
    for (int model = Models.of(request.design()).size() - 1; model >= 0; model--) {
      part = part.and(run(model));
    }
    return part;
  }

  private Certificate run(int index) {
    Design design = request.design();
    Design model = Models.of(design).get(index);
    boolean isHeap = model.equals(design);
    List<Ablation> ablations =
        safeguards.necessary(each -> Models.judging(design, each.keeps()).equals(model));
    CoveringDesigns.Goal goal =
        new CoveringDesigns.Goal(
            design, index, ablations, Models.judgedBy(model, request.properties()), false);
    CoveringDesigns cover =
        engines.cover(
            "spec " + index + " " + Property.names(request.properties()) + " " + level,
            design,
            limits ->
                CoveringDesigns.choose(
                    goal,
                    isHeap
                        ? CoveringDesigns.standIn(design, level.mostForTlc, limits)
                        : List.of(design),
                    level.mostToCover,
                    limits));
    Certificate part = request.blank();
    for (CoveringDesigns.Member member :
        cover.members().isEmpty()
            ? List.of(new CoveringDesigns.Member(design, true))
            : cover.members()) {
      part = part.and(search(member, index));
    }
    part = design.collector().isBuiltIn() ? part : closeGaps(part, index);
    List<String> gaps = part.unexercisedBy(Engine.CHECK).stream().map(Gap::words).toList();
    if (!gaps.isEmpty()) {
      part =
          part.omitting(
              "The spec was never searched where " + String.join(", or where ", gaps) + ".");
    }
    if (part.evidence().stream().noneMatch(run -> run.design().changesFrom(design).isEmpty())) {
      part =
          part.omitting(
              "At this level TLC checked the spec, and compared it with the Java, only at other"
                  + " bounds. --level deep takes the design's own.");
    }
    part =
        part.with(cover.blindSpotsOf(Engine.CHECK.command()))
            .with(cover.blindSpotsOf(Engine.CONFORM.command()));
    return isHeap && refines(design)
        ? part.and(refineFurther(cover, ablations)).with(unfaithful(ablations))
        : part;
  }

  /**
   * A refinement can fail without a safeguard at bounds where no harm follows yet. So it is checked
   * there too, for each safeguard that the cover does not see.
   */
  private Certificate refineFurther(CoveringDesigns cover, List<Ablation> ablations) {
    List<Design> further = new ArrayList<>();
    List<BlindSpot> left = new ArrayList<>(cover.blindSpotsOf(Certificate.REFINEMENT));
    for (Ablation ablation : ablations) {
      Safeguard safeguard = ablation.safeguard();
      BlindSpot spot = blindTo(safeguard.setting());
      Optional<Design> seeing =
          request.design().collector().variants(ablation.design()).stream()
              .filter(each -> left.contains(spot) && refines(each))
              .filter(each -> !Survey.hasMoreStates(each, level.mostForTlc, engines.limits()))
              .filter(each -> breaksRefinement(safeguard.removeFrom(each)))
              .findFirst();
      seeing.ifPresent(further::add);
      seeing.ifPresent(unused -> left.remove(spot));
    }
    return Sizing.distinct(further.stream()).stream()
        .map(each -> request.blank().with(engines.check(each, List.of(Property.REFINES_PROTOCOL))))
        .reduce(request.blank().with(left), Certificate::and);
  }

  private static BlindSpot blindTo(String safeguard) {
    return new BlindSpot(Certificate.REFINEMENT, BlindSpot.Kind.SAFEGUARD, safeguard);
  }

  /**
   * A user's RefinesProvedProtocol could say anything. The protocol frees nothing live, so a true
   * refinement fails wherever the design does. The build's tests ask that of the built-in specs.
   */
  private List<BlindSpot> unfaithful(List<Ablation> ablations) {
    if (request.design().collector().isBuiltIn()) {
      return List.of();
    }
    List<Ablation> ofSafety =
        ablations.stream()
            .filter(each -> each.safeguard().keeps().equals(Property.NO_LIVE_FREED))
            .toList();
    Stream<String> unseen =
        ofSafety.stream()
            .filter(each -> !breaksRefinement(each.safeguard().removeFrom(each.design())))
            .map(each -> each.safeguard().setting());
    return (ofSafety.isEmpty() ? Stream.of("any safeguard, for all that is known") : unseen)
        .map(SpecRuns::blindTo)
        .toList();
  }

  private boolean breaksRefinement(Design without) {
    Outcome outcome = engines.check(without, List.of(Property.REFINES_PROTOCOL)).outcome();
    return outcome.property().equals(Optional.of(Property.REFINES_PROTOCOL.name()));
  }

  private Certificate search(CoveringDesigns.Member member, int index) {
    return engines.checkAndCompare(member.design(), index, propertiesOf(member, index)).stream()
        .map(request.blank()::with)
        .reduce(request.blank(), Certificate::and);
  }

  /**
   * The build's tests compare a built-in spec with its Java at other bounds. Nothing else does that
   * for a user's.
   */
  private Certificate closeGaps(Certificate searched, int index) {
    Certificate part = searched;
    for (Gap gap : searched.unexercisedBy(Engine.CHECK)) {
      if (part.refutation().isEmpty()
          && !gap.closedBy().isEmpty()
          && part.unexercisedBy(Engine.CHECK).contains(gap)) {
        Design wider = request.design().with(gap.closedBy());
        if (!Survey.hasMoreStates(wider, level.mostForTlc, engines.limits())) {
          part = part.and(search(new CoveringDesigns.Member(wider, true), index));
        }
      }
    }
    return part;
  }

  private List<Property> propertiesOf(CoveringDesigns.Member member, int index) {
    Design variant = member.design();
    List<Property> wanted = new ArrayList<>(request.propertiesOf(variant));
    wanted.removeIf(each -> each.kind() == Property.Kind.LIVENESS && !member.checksLiveness());
    if (refines(request.design()) && hasTheDesignsMemory(variant)) {
      wanted.add(Property.REFINES_PROTOCOL);
    }
    return Models.judgedBy(
        Models.of(variant).get(index),
        variant.collector().properties().stream().filter(wanted::contains).toList());
  }

  /** A fence is tried under a weaker memory model, of which the design's theorem says nothing. */
  private boolean hasTheDesignsMemory(Design variant) {
    return !variant.settingsUnlike(request.design()).containsKey("memory-model");
  }

  private boolean refines(Design design) {
    return design.collector().theorem(design).isPresent()
        && request.asksFor(Property.REFINES_PROTOCOL);
  }
}
