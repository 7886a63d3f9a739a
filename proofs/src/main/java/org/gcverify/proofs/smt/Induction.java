package org.gcverify.proofs.smt;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gcverify.proofs.smt.Translator.Scope;
import tla2sany.semantic.ModuleNode;
import tla2sany.semantic.OpApplNode;
import tla2sany.semantic.SemanticNode;
import tla2sany.semantic.TheoremNode;

/**
 * A theorem {@code Settings /\ Spec => [](Inv /\ Property ...)}, as the obligations of a proof by
 * induction. Spec is {@code Typed /\ Init /\ [][Next /\ Typed']_vars}, with any further conjuncts.
 */
public final class Induction implements Theorem {
  private final String name;
  private final Vocabulary vocabulary;
  private final Translator translator;
  private final List<String> properties = new ArrayList<>();
  private final List<String> axioms = new ArrayList<>();
  private final List<String> inEveryState = new ArrayList<>();
  private final List<String> inEveryStep = new ArrayList<>();
  private final List<Obligation> obligations = new ArrayList<>();
  private final List<Obligation> chances = new ArrayList<>();

  Induction(ModuleNode module, TheoremNode theorem) {
    this.name = Nodes.nameOf(theorem);
    this.vocabulary = new Vocabulary(module);
    this.translator = new Translator(vocabulary);
    List<SemanticNode> sides =
        partsOf(
            theorem.getTheorem(), "=>", "a theorem is Settings /\\ Spec => [](Inv /\\ Property)");
    List<SemanticNode> given = Nodes.conjuncts(sides.get(0));
    List<SemanticNode> spec = Nodes.conjuncts(Nodes.unfolded(given.get(given.size() - 1)));
    List<SemanticNode> initial = spec.subList(0, spec.size() - 1);
    String shape = "a spec ends with [][Next]_vars";
    List<SemanticNode> square =
        partsOf(partsOf(spec.get(spec.size() - 1), "[]", shape).get(0), "$SquareAct", shape);
    List<SemanticNode> step = Nodes.conjuncts(square.get(0));
    learnTypes(module, initial, step, square.get(1));
    assume(module, given.subList(0, given.size() - 1));

    Map<String, String> actions = new LinkedHashMap<>();
    List<String> beside = translated(step.subList(1, step.size()), Scope.NOW);
    for (SemanticNode action : actionsIn(Nodes.unfolded(step.get(0)))) {
      actions.merge(
          Nodes.operator(action),
          Sym.all(plus(beside, only(action, Nodes.unfolded(step.get(0)), Scope.NOW))),
          (one, other) -> Sym.apply("or", one, other));
    }
    actions.merge(
        "Stuttering",
        translator.unchanged(square.get(1), Scope.NOW),
        (one, other) -> Sym.apply("or", one, other));
    induct(
        translated(initial, Scope.NOW),
        actions,
        Nodes.conjuncts(partsOf(sides.get(1), "[]", "a theorem's claim begins with []").get(0)));
  }

  @Override
  public String method() {
    return "by induction, for any size";
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<String> properties() {
    return List.copyOf(properties);
  }

  @Override
  public List<String> axioms() {
    return List.copyOf(axioms);
  }

  @Override
  public List<Obligation> obligations() {
    return List.copyOf(obligations);
  }

  @Override
  public List<Obligation> chances() {
    return List.copyOf(chances);
  }

  private static List<SemanticNode> partsOf(SemanticNode node, String operator, String expected) {
    if (!Nodes.operator(node).equals(operator)) {
      throw new OutsideFragment(node, expected);
    }
    return Nodes.operands(node);
  }

  /**
   * A variable has its shape in every state only if the initial states and the steps both say so,
   * and stuttering keeps it.
   */
  private void learnTypes(
      ModuleNode module,
      List<SemanticNode> initial,
      List<SemanticNode> step,
      SemanticNode subscript) {
    for (SemanticNode conjunct : step) {
      if (Nodes.operator(conjunct).equals("'")) {
        SemanticNode types = Nodes.operands(conjunct).get(0);
        if (Nodes.definition(types).isPresent()
            && initial.stream()
                .anyMatch(each -> Nodes.operator(each).equals(Nodes.operator(types)))) {
          vocabulary.learnFrom(Nodes.unfolded(types));
        }
      }
    }
    List<String> kept = namesIn(subscript);
    if (!Stream.of(module.getVariableDecls())
        .allMatch(variable -> kept.contains(variable.getName().toString()))) {
      throw new OutsideFragment(subscript, "the subscript must have every variable");
    }
  }

  private static List<String> namesIn(SemanticNode tuple) {
    SemanticNode body = Nodes.unfolded(tuple);
    return Nodes.operator(body).equals("$Tuple")
        ? Nodes.operands(body).stream().flatMap(each -> namesIn(each).stream()).toList()
        : List.of(Nodes.operator(body));
  }

  private void assume(ModuleNode module, List<SemanticNode> settings) {
    Stream.of(module.getAssumptions())
        .forEach(each -> inEveryState.add(translator.formula(each.getAssume(), Scope.NOW)));
    for (SemanticNode setting : settings) {
      if (!(setting instanceof OpApplNode constant) || constant.getLevel() != 0) {
        throw new OutsideFragment(setting, "a theorem's settings must be about constants");
      }
      inEveryState.add(translator.formula(setting, Scope.NOW));
    }
    for (TheoremNode lemma : Stream.of(module.getTheorems()).filter(Nodes::isOmitted).toList()) {
      axioms.add(Nodes.nameOf(lemma));
      boolean isOfOneState = lemma.getTheorem().getLevel() <= 1;
      inEveryState.add(isOfOneState ? translator.formula(lemma.getTheorem(), Scope.NOW) : "true");
      inEveryStep.add(
          translator.formula(lemma.getTheorem(), isOfOneState ? Scope.NEXT : Scope.NOW));
    }
  }

  private static List<SemanticNode> actionsIn(SemanticNode next) {
    return Set.of("\\lor", "$BoundedExists").contains(Nodes.operator(next))
        ? Nodes.operands(next).stream().flatMap(each -> actionsIn(each).stream()).toList()
        : List.of(next);
  }

  /** One action of a next-state relation, under the quantifiers that lead to it. */
  private String only(SemanticNode action, SemanticNode next, Scope scope) {
    if (next.equals(action)) {
      return translator.formula(action, scope);
    }
    SemanticNode below =
        Nodes.operands(next).stream()
            .filter(each -> actionsIn(each).contains(action))
            .findFirst()
            .orElseThrow();
    return Nodes.operator(next).equals("\\lor")
        ? only(action, below, scope)
        : translator.quantify((OpApplNode) next, scope, inner -> only(action, below, inner));
  }

  private void induct(
      List<String> initial, Map<String, String> actions, List<SemanticNode> claims) {
    List<SemanticNode> clauses = Nodes.conjuncts(Nodes.unfolded(claims.get(0)));
    if (claims.stream()
        .anyMatch(each -> !(each instanceof OpApplNode claim) || claim.getLevel() > 1)) {
      throw new OutsideFragment(claims.get(0), "a theorem's claims must be about one state");
    }
    List<String> invariant = translated(clauses, Scope.NOW);
    oblige("Init", Obligation.POSSIBLE, initial);
    clauses.forEach(
        clause -> oblige("Init", Nodes.operator(clause), plus(initial, denied(clause, Scope.NOW))));
    List<String> before = Stream.concat(invariant.stream(), inEveryStep.stream()).toList();
    oblige(
        "Next",
        Obligation.POSSIBLE,
        plus(
            before,
            Sym.apply(
                "and",
                Sym.any(List.copyOf(actions.values())),
                Sym.apply("not", requireNonNull(actions.get("Stuttering"))))));
    actions.forEach(
        (action, formula) ->
            clauses.forEach(
                clause ->
                    oblige(
                        action,
                        Nodes.operator(clause),
                        plus(plus(before, formula), denied(clause, Scope.NEXT)))));
    actions.forEach(
        (action, formula) ->
            chances.add(question(action, Obligation.POSSIBLE, plus(before, formula))));
    for (SemanticNode property : claims.subList(1, claims.size())) {
      properties.add(Nodes.operator(property));
      oblige("Invariant", Nodes.operator(property), plus(invariant, denied(property, Scope.NOW)));
    }
  }

  private void oblige(String step, String clause, List<String> facts) {
    obligations.add(question(step, clause, facts));
  }

  private Obligation question(String step, String clause, List<String> facts) {
    String script =
        vocabulary.preamble()
            + Stream.concat(inEveryState.stream(), facts.stream())
                .map(fact -> "(assert " + fact + ")\n")
                .collect(Collectors.joining());
    return new Obligation(
        step, clause, script, vocabulary.sorts().stream().map(Vocabulary::sortName).toList());
  }

  private String denied(SemanticNode claim, Scope scope) {
    return Sym.apply("not", translator.formula(claim, scope));
  }

  private List<String> translated(List<SemanticNode> nodes, Scope scope) {
    return nodes.stream().map(each -> translator.formula(each, scope)).toList();
  }

  private static List<String> plus(List<String> list, String last) {
    return Stream.concat(list.stream(), Stream.of(last)).toList();
  }
}
