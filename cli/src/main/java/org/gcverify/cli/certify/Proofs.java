package org.gcverify.cli.certify;

import java.util.List;
import org.gcverify.conformance.input.Place;
import org.gcverify.conformance.input.Spelling;
import org.gcverify.conformance.result.Figure;
import org.gcverify.conformance.result.Limits;
import org.gcverify.conformance.result.Outcome;
import org.gcverify.proofs.Library;
import org.gcverify.proofs.Prover;
import org.gcverify.proofs.smt.Theorem;

/** Presents the prover's attempts as outcomes. */
public final class Proofs {
  private Proofs() {}

  public static Theorem named(String name) {
    List<Theorem> all = Library.theorems();
    List<String> names = all.stream().map(Theorem::name).toList();
    return all.get(names.indexOf(Spelling.require(Place.NOWHERE, "theorem", name, names)));
  }

  /** A proof that fails is no counterexample: its state may be one that no run reaches. */
  public static Outcome prove(Theorem theorem, Limits limits) {
    Prover.Attempt attempt;
    try {
      attempt = Prover.prove(theorem, limits::expired);
    } catch (LinkageError unusable) {
      return Outcome.inconclusive("Z3 cannot be loaded on this machine: " + unusable);
    }
    Outcome outcome =
        attempt
            .stuckAt()
            .map(
                at ->
                    Outcome.inconclusive(
                            "The proof of %s %s at %s, for %s."
                                .formatted(
                                    theorem.name(),
                                    attempt.ending() == Prover.Ending.FAILED
                                        ? "fails"
                                        : "reaches a limit",
                                    at.step(),
                                    at.clause()))
                        .withExplanation(attempt.model().lines().toList()))
            .orElseGet(
                () ->
                    Outcome.holds(
                            "%s proved theorem %s %s."
                                .formatted(Prover.engine(), theorem.name(), theorem.method()))
                        .withHeld(theorem.properties()));
    if (attempt.stuckAt().isEmpty()) {
      List<String> impossible = Prover.impossibleActions(theorem, limits::expired);
      if (!limits.expired()) {
        outcome.withNeverTaken(impossible);
      }
    }
    return outcome
        .with(Figure.OBLIGATIONS, theorem.obligations().size())
        .with(Figure.DISCHARGED, attempt.discharged())
        .withNotes(
            theorem.axioms().isEmpty()
                ? List.of()
                : List.of(
                    "Lemmas that are taken as axioms: "
                        + String.join(", ", theorem.axioms())
                        + "."));
  }
}
