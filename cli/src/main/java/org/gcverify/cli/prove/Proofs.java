package org.gcverify.cli.prove;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.gcverify.common.input.Place;
import org.gcverify.common.input.Spelling;
import org.gcverify.common.lists.Lists;
import org.gcverify.common.result.Figure;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Verdict;
import org.gcverify.proofs.FailedInduction;
import org.gcverify.proofs.InstanceModel;
import org.gcverify.proofs.LemmaModel;
import org.gcverify.proofs.Library;
import org.gcverify.proofs.Prover;
import org.gcverify.proofs.Statement;
import org.gcverify.proofs.smt.Lemmas;
import org.gcverify.proofs.smt.Obligation;
import org.gcverify.proofs.smt.Theorem;
import org.gcverify.tla.output.TlcReport;
import org.gcverify.tla.run.TlcProcess;

/** Finds theorems, has TLC and Z3 check them, and presents the attempts as outcomes. */
public final class Proofs {
  /** The lemmas that TLC has passed. The theorems of a module share theirs. */
  private static final Map<Lemmas, Outcome> CHECKED = new ConcurrentHashMap<>();

  /** How long TLC may search the instance in which an induction has failed. */
  private static final Duration TRIAL = Duration.ofSeconds(20);

  private Proofs() {}

  public static Theorem named(String name) {
    return Spelling.choose(Place.NOWHERE, "theorem", name, Library.theorems(), Theorem::name);
  }

  public static Outcome prove(Theorem theorem, Limits limits) {
    try {
      Optional<Outcome> lemmas = theorem.lemmas().map(each -> check(each, limits));
      Outcome outcome =
          lemmas
              .filter(each -> each.verdict() != Verdict.HOLDS)
              .map(each -> each.with(Figure.DISCHARGED, 0))
              .orElseGet(() -> attempt(theorem, limits));
      String axioms = String.join(", ", theorem.axioms());
      // A user's theorem may have the name of one of gcverify's.
      Statement.of(theorem.name())
          .filter(unused -> outcome.verdict() == Verdict.HOLDS && Library.has(theorem))
          .ifPresent(statement -> outcome.withNotes(statement.paragraphs()));
      if (outcome.verdict() == Verdict.HOLDS && !axioms.isEmpty()) {
        outcome.withNotes(
            List.of(
                lemmas
                    .map(tlc -> "Z3 derived the lemmas " + axioms + ". " + tlc.summary())
                    .orElse("Assumed, and true of the exponential: " + axioms + ".")));
      }
      return outcome.with(Figure.OBLIGATIONS, theorem.obligations().size());
    } catch (LinkageError unusable) {
      return Outcome.inconclusive("Z3 cannot be loaded on this machine: " + unusable);
    }
  }

  /** A proof that fails is no counterexample: its state may be one that no run reaches. */
  private static Outcome attempt(Theorem theorem, Limits limits) {
    Prover.Attempt attempt = Prover.prove(theorem, limits::expired);
    if (attempt.stuckAt().isPresent()) {
      return explain(theorem, attempt, limits).with(Figure.DISCHARGED, attempt.discharged());
    }
    Outcome outcome =
        Outcome.holds(
                "%s proved theorem %s %s."
                    .formatted(Prover.engine(), theorem.name(), theorem.method()))
            .withHeld(theorem.properties());
    List<String> impossible = Prover.impossibleActions(theorem, limits::expired);
    if (!limits.expired()) {
      outcome.withNeverTaken(impossible);
    }
    return outcome.with(Figure.DISCHARGED, attempt.discharged());
  }

  private static Outcome explain(Theorem theorem, Prover.Attempt attempt, Limits limits) {
    Obligation at = attempt.stuckAt().orElseThrow();
    String ending = attempt.ending() == Prover.Ending.FAILED ? "fails" : "reaches a limit";
    String summary =
        "The proof of %s %s at %s, for %s."
            .formatted(theorem.name(), ending, at.step(), at.clause());
    if (at.mustBeSatisfiable() && !limits.expired()) {
      return Outcome.inconclusive(summary)
          .withExplanation(
              List.of("Z3 finds no case that meets the hypotheses: the theorem may be vacuous."));
    }
    return theorem
        .candidate()
        .flatMap(candidate -> FailedInduction.of(candidate, attempt))
        .map(failed -> tryReachableStates(summary, failed, limits.atMost(TRIAL)))
        .orElseGet(
            () -> Outcome.inconclusive(summary).withExplanation(attempt.model().lines().toList()));
  }

  /** A claim that is false in one instance is false. One that is true there may be either. */
  private static Outcome tryReachableStates(String summary, FailedInduction failed, Limits limits) {
    InstanceModel model = failed.reachableStates();
    TlcReport report = TlcProcess.runAsItIs(model.model(), TlcProcess.Size.SMALL, limits);
    if (report.violation().isPresent()) {
      TlcReport.Violation found = report.violation().get();
      String claim = model.claims().getOrDefault(found.property(), found.property());
      return Outcome.inconclusive(
              summary
                  + " No stronger invariant will help: TLC finds that "
                  + claim
                  + " is false in a reachable state, by this run in Z3's instance.")
          .withTrace(found.trace())
          .withoutReplay()
          .withExplanation(failed.lines());
    }
    String finding;
    if (report.isComplete()) {
      finding =
          "TLC finds every claim true in each reachable state of this instance, which has %,d. So the invariant is too weak, or a claim is false only in another instance."
              .formatted(report.distinctStates());
    } else if (limits.expired()) {
      finding = "TLC ran out of time in the reachable states of this instance.";
    } else {
      finding =
          "TLC cannot run this spec. It needs each variable to get its value by = or \\in, from a"
              + " finite set, and the theorem to name nothing LOCAL.";
    }
    return Outcome.inconclusive(summary).withExplanation(Lists.plus(failed.lines(), finding));
  }

  private static Outcome check(Lemmas lemmas, Limits limits) {
    Outcome outcome = CHECKED.get(lemmas);
    if (outcome == null) {
      outcome =
          limits.expired()
              ? Outcome.inconclusive("The time limit was reached before TLC checked the lemmas.")
              : LemmaModel.of(lemmas)
                  .map(model -> check(model, limits))
                  .orElse(
                      Outcome.inconclusive(
                          "TLC cannot check the lemmas: Z3 finds no small instance that meets the"
                              + " assumptions and the types."));
    }
    if (outcome.verdict() == Verdict.HOLDS) {
      CHECKED.put(lemmas, outcome);
    }
    return outcome;
  }

  /** A false lemma leaves the theorem open, so it too is no counterexample. */
  private static Outcome check(InstanceModel model, Limits limits) {
    TlcReport report = TlcProcess.runBriefly(model.model(), List.of(), limits);
    if (report.isComplete() && report.distinctStates() == LemmaModel.SAMPLES) {
      return Outcome.holds(
          "%s checked them on %d states and steps of a small instance."
              .formatted(report.engine(), LemmaModel.SAMPLES));
    }
    if (report.violation().isEmpty()) {
      return Outcome.inconclusive("The lemmas are not checked. " + report.inconclusive().summary());
    }
    String property = report.violation().get().property();
    String lemma = model.claims().getOrDefault(property, property);
    return Outcome.inconclusive("%s refutes the lemma %s.".formatted(report.engine(), lemma))
        .withTrace(report.violation().get().trace())
        .withoutReplay()
        .withExplanation(model.constants());
  }
}
