package org.gcverify.conformance.earned;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.result.Gap;
import org.gcverify.common.result.Limits;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Situation;
import org.gcverify.conformance.design.Sizing;

/**
 * One way in which a design's bounds are raised.
 *
 * @param designs the raised design, and then ever smaller ones that are still raised in that way,
 *     for when it has too many states
 * @param refusal why the raised design cannot be built, if it cannot
 */
public record Widening(List<Design> designs, Optional<String> refusal) {
  /**
   * The default bounds, where the design's are lower; those at which a safeguard that it lacks
   * would matter; and one more of each bound.
   */
  public static List<Widening> of(Design design) {
    List<Widening> all = new ArrayList<>();
    all.add(by(design, Sizing::atLeastUsual));
    design.collector().safeguards().stream()
        .filter(each -> !each.isPresentIn(design))
        .forEach(absent -> all.add(by(design, base -> absent.widen(Sizing.atLeastUsual(base)))));
    Map<String, Integer> raised = new LinkedHashMap<>();
    Sizing.boundsOf(design).forEach(name -> raised.put(name, Sizing.valueOf(design, name) + 1));
    raised.putAll(design.collector().otherBounds(design));
    raised.forEach((name, value) -> all.add(by(design, base -> base.with(name, value))));
    all.removeIf(
        each -> each.refusal().isEmpty() && each.designs().get(0).changesFrom(design).isEmpty());
    return all;
  }

  /**
   * Bounds at which a situation that the design's search left out is met; or failing that, at which
   * there is room for it.
   */
  public static Widening closing(Gap gap, Design design, Limits limits) {
    Situation situation =
        Situation.allOf(design).stream()
            .filter(each -> each.name().equals(gap.name()))
            .findFirst()
            .orElseThrow();
    return gap.closedBy().isEmpty()
        ? by(design, situation.room())
        : by(
            design,
            base -> new Exercise(base, limits).remedy(situation).orElse(base),
            situation::hasRoomIn);
  }

  private static Widening by(Design design, UnaryOperator<Design> raise) {
    return by(design, raise, lean -> raise.apply(lean).changesFrom(lean).isEmpty());
  }

  private static Widening by(
      Design design, UnaryOperator<Design> raise, Predicate<Design> isStillRaised) {
    try {
      design.collector().instantiate(raise.apply(design).validated());
    } catch (BadInput refused) {
      return new Widening(List.of(), Optional.of(refused.getMessage()));
    }
    Stream<Design> raised =
        Sizing.distinct(Stream.of(design, Sizing.atMostUsual(design))).stream()
            .flatMap(base -> Sizing.ifPossible(() -> raise.apply(base)).stream());
    return new Widening(
        Sizing.distinct(
            raised.flatMap(
                wide -> Stream.concat(Stream.of(wide), leaner(wide).filter(isStillRaised)))),
        Optional.empty());
  }

  private static Stream<Design> leaner(Design design) {
    return design.collector().leaner(design).stream()
        .flatMap(lean -> Sizing.ifPossible(() -> lean).stream());
  }
}
