package org.gcverify.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.gcverify.cli.design.Targets;
import org.gcverify.common.result.BlindSpot;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.design.Design;
import org.junit.jupiter.api.Test;

class MatrixTest {
  private static final Design DESIGN = Targets.resolve("mark-sweep");
  private static final Certificate BLANK = Certificate.blank("mark-sweep", DESIGN, DESIGN.claims());
  private static final List<Property> HARMS =
      List.of(Property.NO_LIVE_FREED, Property.NO_FREE_TOUCHED);

  private static Evidence run(Engine engine, List<Property> asked, Outcome outcome) {
    return new Evidence(engine, DESIGN, asked, List.of("Snapshot"), outcome);
  }

  private static Standing standing(Certificate certificate, Engine engine) {
    return Matrix.of(certificate).get(0).cells().stream()
        .filter(cell -> cell.engine() == engine)
        .findFirst()
        .orElseThrow()
        .standing();
  }

  @Test
  void aTheoremProvesNothingOfADesignThatIsNotShownToRefineIt() {
    Certificate proved = BLANK.with(run(Engine.PROVE, List.of(), Outcome.holds("")));
    List<Property> refinement = List.of(Property.REFINES_PROTOCOL);

    assertThat(
            standing(
                proved.with(run(Engine.CHECK, refinement, Outcome.inconclusive(""))), Engine.PROVE))
        .isEqualTo(Standing.INCONCLUSIVE);
    assertThat(
            standing(
                proved.with(
                    run(
                        Engine.CHECK,
                        refinement,
                        Outcome.holds("").withHeld(Property.names(refinement)))),
                Engine.PROVE))
        .isEqualTo(Standing.PROVED);
  }

  @Test
  void aRefinementWithABlindSpotProvesNothing() {
    List<Property> refinement = List.of(Property.REFINES_PROTOCOL);
    Certificate blind =
        BLANK
            .with(run(Engine.PROVE, List.of(), Outcome.holds("")))
            .with(
                run(
                    Engine.CHECK,
                    refinement,
                    Outcome.holds("").withHeld(Property.names(refinement))))
            .with(
                List.of(
                    new BlindSpot(Certificate.REFINEMENT, BlindSpot.Kind.SAFEGUARD, "barrier")));

    assertThat(standing(blind, Engine.PROVE)).isEqualTo(Standing.INCONCLUSIVE);
    assertThat(Summary.blindSpots(blind))
        .containsExactly("Blind spots: the refinement would pass without barrier.");
  }

  @Test
  void aSearchThatStoppedAtAnotherFailureDoesNotCheckAClaim() {
    Certificate stopped =
        BLANK.with(run(Engine.EXPLORE, HARMS, Outcome.violated("NoFreeTouched", "")));

    assertThat(standing(stopped, Engine.EXPLORE)).isEqualTo(Standing.INCONCLUSIVE);
    assertThat(standing(stopped, Engine.CHECK)).isEqualTo(Standing.MISSING);
    assertThat(standing(stopped, Engine.TIMING)).isEqualTo(Standing.DOES_NOT_APPLY);
  }

  @Test
  void aCellHasTheWorstOfItsRuns() {
    Certificate checked =
        BLANK.with(run(Engine.EXPLORE, HARMS, Outcome.holds("").withHeld(Property.names(HARMS))));

    assertThat(standing(checked, Engine.EXPLORE)).isEqualTo(Standing.CHECKED);
    assertThat(
            standing(
                checked.with(run(Engine.EXPLORE, HARMS, Outcome.violated("NoLiveFreed", ""))),
                Engine.EXPLORE))
        .isEqualTo(Standing.REFUTED);
  }
}
