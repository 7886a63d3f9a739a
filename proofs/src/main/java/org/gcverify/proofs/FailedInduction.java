package org.gcverify.proofs;

import static java.util.Objects.requireNonNull;

import com.microsoft.z3.BoolExpr;
import com.microsoft.z3.Context;
import com.microsoft.z3.Model;
import com.microsoft.z3.Solver;
import com.microsoft.z3.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.gcverify.common.lists.Lists;
import org.gcverify.proofs.smt.Candidate;
import org.gcverify.proofs.smt.Obligation;
import org.gcverify.proofs.smt.Shape;
import org.gcverify.proofs.smt.Signature;

/**
 * Z3's counterexample to induction in a small instance: a state, and a step that breaks a clause.
 */
public final class FailedInduction {
  private static final String NULL = "Null";

  private final Candidate candidate;
  private final Signature signature;
  private final Obligation failed;
  private final Instance instance;

  /** Each cell's value in SMT-LIB. */
  private final Map<String, String> values = new HashMap<>();

  /** What to call each element of a constant set. */
  private final Map<String, String> names = new HashMap<>();

  /** Each value but a number, in TLA+. */
  private final Map<String, String> literals = new HashMap<>();

  private FailedInduction(Candidate candidate, Obligation failed, Map<String, Integer> sizes) {
    this.candidate = candidate;
    this.signature = candidate.signature();
    this.failed = failed;
    this.instance = new Instance(signature, sizes, names);
  }

  /** Empty if the attempt has not failed in a small instance, or has failed at a lemma. */
  public static Optional<FailedInduction> of(Candidate candidate, Prover.Attempt attempt) {
    return attempt
        .stuckAt()
        .filter(failed -> !attempt.model().isEmpty() && !failed.step().equals("Lemma"))
        .filter(failed -> attempt.sizes().keySet().containsAll(failed.sorts()))
        .map(failed -> new FailedInduction(candidate, failed, attempt.sizes()))
        .filter(FailedInduction::solve);
  }

  private boolean solve() {
    List<String> words =
        signature.words().keySet().stream().filter(failed.script()::contains).toList();
    List<String> terms =
        Stream.of(
                words,
                instance.cellsOf(signature.constants()),
                instance.cellsOf(signature.variables()),
                instance.cellsOf(signature.variables().stream().map(Shape::primed).toList()))
            .flatMap(List::stream)
            .toList();
    List<String> probes = terms.stream().map(term -> "(= %1$s %1$s)".formatted(term)).toList();
    try (Context z3 = new Context()) {
      List<BoolExpr> parsed =
          Prover.parse(z3, failed.within(instance.sizes()) + Obligation.assertions(probes));
      int facts = parsed.size() - probes.size();
      Solver solver = Prover.finiteSolver(z3, parsed.subList(0, facts));
      if (solver.check() != Status.SATISFIABLE) {
        return false;
      }
      Model model = solver.getModel();
      for (int index = 0; index < terms.size(); index++) {
        values.put(
            terms.get(index), model.eval(parsed.get(facts + index).getArgs()[0], true).toString());
      }
    }
    words.forEach(word -> literals.put(valueOf(word), requireNonNull(signature.words().get(word))));
    literals.putAll(instance.valuesOf("Bool"));
    signature.sets().forEach(this::nameElements);
    return true;
  }

  /** An element goes by a constant that it equals. Other blocks are A, B and so on. */
  private void nameElements(String sort, String set) {
    for (Shape constant : signature.constants()) {
      if (constant.from().isEmpty() && constant.to().equals(sort)) {
        names.putIfAbsent(valueOf(constant.at(List.of())), constant.name());
      }
    }
    int count = 0;
    for (String element : instance.valuesOf(sort).keySet()) {
      if (!names.containsKey(element)) {
        String other = StringUtils.uncapitalize(set) + "_" + count;
        String name = set.equals("Ref") ? Character.toString('A' + count) : other;
        names.put(element, names.containsValue(name) ? other : name);
        count++;
      }
    }
    literals.putAll(instance.valuesOf(sort));
  }

  private String valueOf(String cell) {
    return requireNonNull(values.get(cell));
  }

  private String nameOf(String value) {
    return names.getOrDefault(value, literals.getOrDefault(value, value));
  }

  /** For people. Entries that are Null or empty are left out. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    signature
        .sets()
        .forEach(
            (sort, set) ->
                lines.add("  " + set + ": " + setOf(Obligation.elements(sort, instance.sizes()))));
    signature.constants().stream()
        .filter(each -> !show(each).equals(each.name()))
        .forEach(each -> lines.add("  " + each.name() + ": " + show(each)));
    lines.add(
        0,
        "Z3's counterexample to induction"
            + (lines.isEmpty() ? " follows." : " is in this instance:"));
    boolean isStep = !List.of("Init", "Invariant").contains(failed.step());
    lines.add(
        failed.step().equals("Init") ? "This state is initial:" : "This state has the invariant:");
    signature.variables().forEach(each -> lines.add("  " + each.name() + ": " + show(each)));
    if (isStep) {
      lines.add(failed.step() + " changes these variables:");
      signature.variables().stream()
          .filter(each -> !show(each).equals(show(each.primed())))
          .forEach(each -> lines.add("  " + each.name() + ": " + show(each.primed())));
    }
    lines.add((isStep ? "After that, " : "In it, ") + failed.clause() + " is false.");
    return lines;
  }

  /** Such as "A.f0 -> B, B.f0 -> A". */
  private String show(Shape shape) {
    if (shape.domains().isEmpty()) {
      return entry(shape, List.of());
    }
    String entries =
        instance.argumentsOver(shape.domains()).stream()
            .filter(at -> !List.of(NULL, "{}").contains(entry(shape, at)))
            .map(
                at ->
                    at.stream().map(this::nameOf).collect(Collectors.joining("."))
                        + " -> "
                        + entry(shape, at))
            .collect(Collectors.joining(", "));
    return entries.isEmpty() ? "all " + (shape.isSet() ? "empty" : NULL) : entries;
  }

  private String entry(Shape shape, List<String> at) {
    return shape.isSet()
        ? setOf(
            instance.valuesOf(shape.sort()).keySet().stream()
                .filter(member -> valueOf(shape.at(Lists.plus(at, member))).equals("true"))
                .toList())
        : nameOf(valueOf(shape.at(at)));
  }

  private String setOf(List<String> members) {
    return members.stream().map(this::nameOf).collect(Collectors.joining(", ", "{", "}"));
  }

  /** The model in which TLC tries the theorem's claims on the reachable states of the instance. */
  public InstanceModel reachableStates() {
    InstanceModel.Builder model =
        new InstanceModel.Builder(
            candidate.modules(),
            instance.constants(cell -> literals.getOrDefault(valueOf(cell), valueOf(cell))));
    model.define("Init", conjunction(model, "Initial", candidate.initial()));
    model.define("Next", conjunction(model, "Step", candidate.step()));
    candidate.claims().forEach((name, formula) -> model.claim("INVARIANT", name, formula));
    return model.build();
  }

  private static String conjunction(InstanceModel.Builder model, String name, List<String> parts) {
    return IntStream.range(0, parts.size())
        .mapToObj(index -> model.define(name + index, parts.get(index)))
        .collect(Collectors.joining(" /\\ "));
  }
}
