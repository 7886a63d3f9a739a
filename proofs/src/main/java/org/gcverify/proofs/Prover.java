package org.gcverify.proofs;

import com.microsoft.z3.BoolExpr;
import com.microsoft.z3.Context;
import com.microsoft.z3.Model;
import com.microsoft.z3.Params;
import com.microsoft.z3.Solver;
import com.microsoft.z3.Sort;
import com.microsoft.z3.Status;
import com.microsoft.z3.Version;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gcverify.proofs.smt.Obligation;
import org.gcverify.proofs.smt.Theorem;

/** Has Z3 settle a theorem's obligations. */
public final class Prover {
  /** Z3's own measure of work, which unlike time is the same on every run. */
  private static final int EFFORT = 20_000_000;

  private static final List<Integer> SMALL_MODELS = List.of(2, 3, 4, 5);

  /** The meaning of a least set goes through all the subsets of its sort. */
  private static final int LARGEST_MODEL = 8;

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

  record Answer(Status status, String model, Map<String, Integer> sizes) {
    static final Answer NONE = new Answer(Status.UNKNOWN, "", Map.of());

    boolean discharges(Obligation obligation) {
      return status == (obligation.mustBeSatisfiable() ? Status.SATISFIABLE : Status.UNSATISFIABLE);
    }
  }

  private Prover() {}

  public static String engine() {
    return "Z3 " + Version.getMajor() + "." + Version.getMinor() + "." + Version.getBuild();
  }

  /** Asks {@code mustStop} between obligations. */
  public static Attempt prove(Theorem theorem, BooleanSupplier mustStop) {
    int discharged = 0;
    for (Obligation obligation : theorem.obligations()) {
      Answer answer = mustStop.getAsBoolean() ? Answer.NONE : settle(obligation);
      if (!answer.discharges(obligation)) {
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
  static Answer settle(Obligation obligation) {
    Answer unbounded = obligation.mustBeSatisfiable() ? null : solve(obligation.script(), false);
    if (unbounded != null && unbounded.status() == Status.UNSATISFIABLE) {
      return unbounded;
    }
    for (int elements : obligation.sorts().isEmpty() ? List.<Integer>of() : SMALL_MODELS) {
      Answer small = solve(obligation.within(sizes(obligation, elements)), true);
      if (small.status() == Status.SATISFIABLE) {
        return small;
      }
    }
    Answer last = unbounded == null ? solve(obligation.script(), false) : unbounded;
    if (last.status() != Status.SATISFIABLE || obligation.meanings().isEmpty()) {
      return last;
    }
    // That model may give a size or a least set a wrong value, so it only suggests an instance.
    return sizesIn(obligation, last)
        .map(sizes -> solve(obligation.within(sizes), true))
        .filter(exact -> exact.status() == Status.SATISFIABLE)
        .orElse(Answer.NONE);
  }

  /** Sizes of the sorts at which an obligation is satisfiable: near four elements if it can be. */
  static Optional<Map<String, Integer>> smallInstance(Obligation obligation) {
    return Stream.concat(
            Stream.of(4, 3, 2, 5).map(elements -> sizes(obligation, elements)),
            Stream.of(obligation).flatMap(it -> sizesIn(it, solve(it.script(), false)).stream()))
        .filter(sizes -> solve(obligation.within(sizes), true).status() == Status.SATISFIABLE)
        .findFirst();
  }

  /**
   * Faults need several objects more often than several fields, threads or slots. These names only
   * say where to look first.
   */
  private static Map<String, Integer> sizes(Obligation obligation, int elements) {
    List<String> narrow = List.of("TheField", "TheThread", "TheSlot");
    return obligation.sorts().stream()
        .collect(
            Collectors.toMap(
                sort -> sort,
                sort -> narrow.contains(sort) ? Math.max(1, elements - 3) : elements));
  }

  private static Optional<Map<String, Integer>> sizesIn(Obligation obligation, Answer answer) {
    Map<String, Integer> sizes = new HashMap<>();
    obligation.sorts().forEach(sort -> sizes.put(sort, answer.sizes().getOrDefault(sort, 1)));
    return Optional.of(sizes)
        .filter(all -> all.values().stream().allMatch(size -> size <= LARGEST_MODEL));
  }

  private static Answer solve(String script, boolean isFinite) {
    try (Context z3 = new Context()) {
      Solver solver = solver(z3, parse(z3, script), isFinite);
      Status status = solver.check();
      if (status != Status.SATISFIABLE) {
        return new Answer(status, "", Map.of());
      }
      Model model = solver.getModel();
      Map<String, Integer> sizes = new HashMap<>();
      for (Sort sort : model.getSorts()) {
        sizes.put(sort.getName().toString(), model.getSortUniverse(sort).length);
      }
      return new Answer(status, model.toString(), sizes);
    }
  }

  static List<BoolExpr> parse(Context z3, String script) {
    return List.of(z3.parseSMTLIB2String(script, null, null, null, null));
  }

  static Solver solver(Context z3, List<BoolExpr> facts, boolean isFinite) {
    Solver solver = z3.mkSolver();
    Params limits = z3.mkParams();
    limits.add("rlimit", EFFORT);
    solver.setParameters(limits);
    Grounding grounding = new Grounding(z3);
    for (BoolExpr fact : facts) {
      solver.add(new BoolExpr[] {isFinite ? (BoolExpr) grounding.of(fact) : fact});
    }
    return solver;
  }
}
