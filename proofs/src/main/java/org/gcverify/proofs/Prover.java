package org.gcverify.proofs;

import com.microsoft.z3.BoolExpr;
import com.microsoft.z3.Context;
import com.microsoft.z3.Expr;
import com.microsoft.z3.Model;
import com.microsoft.z3.Params;
import com.microsoft.z3.Quantifier;
import com.microsoft.z3.Solver;
import com.microsoft.z3.Sort;
import com.microsoft.z3.Status;
import com.microsoft.z3.Version;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcverify.proofs.smt.Obligation;
import org.gcverify.proofs.smt.Theorem;

/** Has Z3 settle a theorem's obligations. */
public final class Prover {
  /** Z3's own measure of work, which unlike time is the same on every run. */
  static final int EFFORT = 20_000_000;

  /** Enough for most obligations. */
  private static final int GLANCE = 400_000;

  /** How many to take after the small instance of each size. */
  private static final Map<Integer, Integer> GLANCES = Map.of(4, 2, 5, 12);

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
   * @param sizes those of the sorts in that
   */
  public record Attempt(
      Ending ending,
      int discharged,
      Optional<Obligation> stuckAt,
      String model,
      Map<String, Integer> sizes) {}

  /** The core has the number of each fact that a refutation in a small instance used. */
  record Answer(Status status, String model, Map<String, Integer> sizes, BitSet core) {
    static final Answer NONE = new Answer(Status.UNKNOWN, "", Map.of(), new BitSet());
    static final Answer REFUTED = new Answer(Status.UNSATISFIABLE, "", Map.of(), new BitSet());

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
            answer.model(),
            answer.sizes());
      }
      discharged++;
    }
    return new Attempt(Ending.PROVED, discharged, Optional.empty(), "", Map.of());
  }

  /** The actions that cannot be taken under the theorem's settings and invariant. */
  public static List<String> impossibleActions(Theorem theorem, BooleanSupplier mustStop) {
    return theorem.chances().stream()
        .takeWhile(unused -> !mustStop.getAsBoolean())
        .filter(each -> settle(each).status() == Status.UNSATISFIABLE)
        .map(Obligation::step)
        .toList();
  }

  /**
   * A small model is easier to find and to read. Only the unbounded script can be refuted. Facts
   * that do not matter can drown Z3, so a hard one is tried with just those that a small instance
   * needed, and then with the others too that have no numbers.
   */
  static Answer settle(Obligation obligation) {
    boolean isRefutable = !obligation.mustBeSatisfiable();
    boolean hasSorts = !obligation.sorts().isEmpty();
    if (isRefutable && hasSorts && refutes(obligation, (index, fact) -> true, 1)) {
      return Answer.REFUTED;
    }
    BitSet needed = new BitSet();
    for (int elements : hasSorts ? SMALL_MODELS : List.<Integer>of()) {
      Answer small = solveWithin(obligation, sizes(obligation, elements));
      if (small.status() == Status.SATISFIABLE) {
        return small;
      }
      if (small.status() == Status.UNSATISFIABLE) {
        needed.clear();
        needed.or(small.core());
      }
      int glances = isRefutable ? GLANCES.getOrDefault(elements, 0) : 0;
      if (refutes(obligation, (index, fact) -> needed.get(index), glances)
          || refutes(
              obligation, (index, fact) -> needed.get(index) || !hasNumbers(fact), glances)) {
        return Answer.REFUTED;
      }
    }
    Answer last = solve(obligation);
    if (last.status() != Status.SATISFIABLE || obligation.meanings().isEmpty()) {
      return last;
    }
    // That model may give a size or a least set a wrong value, so it only suggests an instance.
    return sizesIn(obligation, last)
        .map(sizes -> solveWithin(obligation, sizes))
        .filter(exact -> exact.status() == Status.SATISFIABLE)
        .orElse(Answer.NONE);
  }

  /** Sizes of the sorts at which an obligation is satisfiable: near four elements if it can be. */
  static Optional<Map<String, Integer>> smallInstance(Obligation obligation) {
    return Stream.concat(
            Stream.of(4, 3, 2, 5).map(elements -> sizes(obligation, elements)),
            Stream.of(obligation).flatMap(it -> sizesIn(it, solve(it)).stream()))
        .filter(sizes -> solveWithin(obligation, sizes).status() == Status.SATISFIABLE)
        .findFirst();
  }

  /**
   * Faults need several objects more often than several fields, threads or slots. These names only
   * say where to look first.
   */
  private static Map<String, Integer> sizes(Obligation obligation, int elements) {
    Map<String, Integer> fewer = Map.of("TheField", 3, "TheSlot", 3, "TheThread", 2);
    return obligation.sorts().stream()
        .collect(
            Collectors.toMap(
                sort -> sort, sort -> Math.max(1, elements - fewer.getOrDefault(sort, 0))));
  }

  private static Optional<Map<String, Integer>> sizesIn(Obligation obligation, Answer answer) {
    Map<String, Integer> sizes = new HashMap<>();
    obligation.sorts().forEach(sort -> sizes.put(sort, answer.sizes().getOrDefault(sort, 1)));
    return Optional.of(sizes)
        .filter(all -> all.values().stream().allMatch(size -> size <= LARGEST_MODEL));
  }

  /**
   * Whether some of the facts contradict each other, for any size. Z3's work varies so much with
   * its seed that several glances, ever longer, do better than one long look.
   */
  private static boolean refutes(
      Obligation obligation, BiPredicate<Integer, BoolExpr> isUsed, int glances) {
    try (Context z3 = new Context()) {
      List<BoolExpr> facts = parse(z3, obligation.script());
      Status status = Status.UNKNOWN;
      for (int seed = 0; seed < glances && status == Status.UNKNOWN; seed++) {
        Solver solver = z3.mkSimpleSolver();
        Params limits = z3.mkParams();
        limits.add("rlimit", GLANCE << (seed / 2));
        limits.add("random_seed", seed);
        solver.setParameters(limits);
        solver.add(
            IntStream.range(0, facts.size())
                .filter(index -> isUsed.test(index, facts.get(index)))
                .mapToObj(facts::get)
                .toArray(BoolExpr[]::new));
        status = solver.check();
      }
      return status == Status.UNSATISFIABLE;
    }
  }

  private static boolean hasNumbers(Expr<?> term) {
    return term instanceof Quantifier quantifier
        ? hasNumbers(quantifier.getBody())
        : term.isInt() || (term.isApp() && Stream.of(term.getArgs()).anyMatch(Prover::hasNumbers));
  }

  private static Answer solveWithin(Obligation obligation, Map<String, Integer> sizes) {
    try (Context z3 = new Context()) {
      List<BoolExpr> facts = parse(z3, obligation.within(sizes));
      List<BoolExpr> labels =
          facts.stream()
              .map(unused -> (BoolExpr) z3.mkFreshConst("fact", z3.getBoolSort()))
              .toList();
      Solver solver =
          finiteSolver(
              z3,
              IntStream.range(0, facts.size())
                  .mapToObj(index -> z3.mkImplies(labels.get(index), facts.get(index)))
                  .toList());
      Status status = solver.check(labels.toArray(BoolExpr[]::new));
      BitSet core = new BitSet();
      if (status == Status.UNSATISFIABLE) {
        Stream.of(solver.getUnsatCore()).mapToInt(labels::indexOf).forEach(core::set);
      }
      return new Answer(
          status, status == Status.SATISFIABLE ? solver.getModel().toString() : "", sizes, core);
    }
  }

  private static Answer solve(Obligation obligation) {
    try (Context z3 = new Context()) {
      Solver solver = solver(z3, EFFORT);
      solver.add(parse(z3, obligation.script()).toArray(BoolExpr[]::new));
      Status status = solver.check();
      if (status != Status.SATISFIABLE) {
        return status == Status.UNKNOWN ? Answer.NONE : Answer.REFUTED;
      }
      Model model = solver.getModel();
      Map<String, Integer> sizes = new HashMap<>();
      for (Sort sort : model.getSorts()) {
        sizes.put(sort.getName().toString(), model.getSortUniverse(sort).length);
      }
      return new Answer(status, model.toString(), sizes, new BitSet());
    }
  }

  static List<BoolExpr> parse(Context z3, String script) {
    return List.of(z3.parseSMTLIB2String(script, null, null, null, null));
  }

  /** For facts whose sorts are listed. */
  static Solver finiteSolver(Context z3, List<BoolExpr> facts) {
    Solver solver = solver(z3, EFFORT);
    Grounding grounding = new Grounding(z3);
    solver.add(facts.stream().map(grounding::of).toArray(BoolExpr[]::new));
    return solver;
  }

  static Solver solver(Context z3, int effort) {
    Solver solver = z3.mkSolver();
    Params limits = z3.mkParams();
    limits.add("rlimit", effort);
    limits.add("core.minimize", true);
    solver.setParameters(limits);
    return solver;
  }
}
