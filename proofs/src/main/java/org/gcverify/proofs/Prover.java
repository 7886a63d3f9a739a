package org.gcverify.proofs;

import com.microsoft.z3.BoolExpr;
import com.microsoft.z3.Context;
import com.microsoft.z3.Params;
import com.microsoft.z3.Solver;
import com.microsoft.z3.Status;
import com.microsoft.z3.Version;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.gcverify.proofs.smt.Obligation;
import org.gcverify.proofs.smt.Theorem;

/** Has Z3 settle a theorem's obligations. */
public final class Prover {
  /** Z3's own measure of work, which unlike time is the same on every run. */
  private static final int EFFORT = 20_000_000;

  private static final int LARGEST_MODEL = 5;

  /** How an attempt ended. */
  public enum Ending {
    PROVED,
    /** An obligation is false: the invariant is not inductive, or the hypotheses cannot be met. */
    FAILED,
    UNKNOWN
  }

  /**
   * The result for one theorem.
   *
   * @param stuckAt the first obligation that was not discharged
   * @param model Z3's counterexample to it; empty if there is none
   */
  public record Attempt(
      Ending ending, int discharged, Optional<Obligation> stuckAt, String model) {}

  private record Answer(Status status, String model) {}

  private Prover() {}

  public static String engine() {
    return "Z3 " + Version.getMajor() + "." + Version.getMinor() + "." + Version.getBuild();
  }

  /** Asks {@code mustStop} between obligations. */
  public static Attempt prove(Theorem theorem, BooleanSupplier mustStop) {
    int discharged = 0;
    for (Obligation obligation : theorem.obligations()) {
      Answer answer = mustStop.getAsBoolean() ? new Answer(Status.UNKNOWN, "") : settle(obligation);
      if (answer.status()
          != (obligation.mustBeSatisfiable() ? Status.SATISFIABLE : Status.UNSATISFIABLE)) {
        return new Attempt(
            answer.status() == Status.UNKNOWN ? Ending.UNKNOWN : Ending.FAILED,
            discharged,
            Optional.of(obligation),
            answer.model());
      }
      discharged++;
    }
    return new Attempt(Ending.PROVED, discharged, Optional.empty(), "");
  }

  /** The actions that cannot be taken under the theorem's settings and invariant. */
  public static List<String> impossibleActions(Theorem theorem, BooleanSupplier mustStop) {
    return theorem.chances().stream()
        .takeWhile(unused -> !mustStop.getAsBoolean())
        .filter(each -> settle(each).status() == Status.UNSATISFIABLE)
        .map(Obligation::step)
        .toList();
  }

  /** A small model is easier to find and to read. Only the unbounded script can be refuted. */
  private static Answer settle(Obligation obligation) {
    Answer unbounded = obligation.mustBeSatisfiable() ? null : solve(obligation.script(), false);
    for (int elements = 2;
        elements <= LARGEST_MODEL
            && !obligation.sorts().isEmpty()
            && (unbounded == null || unbounded.status() != Status.UNSATISFIABLE);
        elements++) {
      Answer small = solve(obligation.within(elements), true);
      if (small.status() == Status.SATISFIABLE) {
        return small;
      }
    }
    return unbounded == null ? solve(obligation.script(), false) : unbounded;
  }

  private static Answer solve(String script, boolean isFinite) {
    try (Context z3 = new Context()) {
      Solver solver = z3.mkSolver();
      Params limits = z3.mkParams();
      limits.add("rlimit", EFFORT);
      solver.setParameters(limits);
      Grounding grounding = new Grounding(z3);
      for (BoolExpr fact : z3.parseSMTLIB2String(script, null, null, null, null)) {
        solver.add(new BoolExpr[] {isFinite ? (BoolExpr) grounding.of(fact) : fact});
      }
      Status status = solver.check();
      return new Answer(status, status == Status.SATISFIABLE ? solver.getModel().toString() : "");
    }
  }
}
