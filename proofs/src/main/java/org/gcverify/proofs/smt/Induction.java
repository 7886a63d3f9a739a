package org.gcverify.proofs.smt;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gcverify.common.lists.Lists;
import org.gcverify.proofs.smt.Translator.Scope;
import org.gcverify.tla.spec.Model;
import tla2sany.semantic.LevelNode;
import tla2sany.semantic.ModuleNode;
import tla2sany.semantic.OpApplNode;
import tla2sany.semantic.OpDeclNode;
import tla2sany.semantic.SemanticNode;
import tla2sany.semantic.TheoremNode;

/**
 * A theorem {@code Settings /\ Spec => [](Inv /\ Property ...)}, as the obligations of a proof by
 * induction. Spec is {@code Typed /\ Init /\ [][Next /\ Typed']_vars}, with any further conjuncts.
 */
final class Induction {
  private final ModuleNode module;
  private final String name;
  private final List<SemanticNode> types;
  private final Vocabulary vocabulary;
  private final Translator translator;
  private final List<TheoremNode> omitted;
  private final Optional<Lemmas> lemmas;
  private final Candidate candidate;
  private final List<String> properties = new ArrayList<>();
  private final List<String> inEveryState = new ArrayList<>();
  private final List<String> inEveryStep = new ArrayList<>();
  private final List<Obligation> obligations = new ArrayList<>();
  private final List<Obligation> chances = new ArrayList<>();

  Induction(ModuleNode module, TheoremNode theorem, Model modules) {
    this.module = module;
    this.name = Nodes.nameOf(theorem);
    this.omitted = Stream.of(module.getTheorems()).filter(Nodes::isOmitted).toList();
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
    requireLevel(initial, 1, "an initial predicate must be about one state");
    this.types = typesIn(initial, step, square.get(1));
    this.vocabulary = new Vocabulary(module, types);
    this.translator = new Translator(vocabulary, false);
    assume(given.subList(0, given.size() - 1), Nodes.unfolded(step.get(0)));

    Map<String, String> actions = new LinkedHashMap<>();
    List<String> beside = translated(step.subList(1, step.size()), Scope.NOW);
    List<SemanticNode> parts = actionsIn(Nodes.unfolded(step.get(0)));
    for (SemanticNode action : parts) {
      boolean isNameless = parts.size() == 1 && Nodes.definition(headOf(action)).isEmpty();
      actions.merge(
          Nodes.label(isNameless ? step.get(0) : headOf(action)),
          Sym.all(Lists.plus(beside, only(action, Nodes.unfolded(step.get(0)), Scope.NOW))),
          (one, other) -> Sym.apply("or", one, other));
    }
    List<SemanticNode> claims =
        Nodes.conjuncts(partsOf(sides.get(1), "[]", "a theorem's claim begins with []").get(0));
    induct(
        translated(initial, Scope.NOW),
        actions,
        translator.unchanged(square.get(1), Scope.NOW),
        claims);
    this.candidate = describeCandidate(modules, initial, step, claims);
    this.lemmas = omitted.isEmpty() ? Optional.empty() : Optional.of(describeLemmas(modules));
  }

  Theorem theorem() {
    return new Theorem(
        name,
        "by induction, for any size",
        List.copyOf(properties),
        omitted.stream().map(Nodes::nameOf).toList(),
        lemmas,
        Optional.of(candidate),
        List.copyOf(obligations),
        List.copyOf(chances));
  }

  private static List<SemanticNode> partsOf(SemanticNode node, String operator, String expected) {
    if (!Nodes.is(node, operator)) {
      throw new OutsideFragment(node, expected);
    }
    return Nodes.operands(node);
  }

  /**
   * A variable has its shape in every state only if the initial states and the steps both say so,
   * and stuttering keeps it.
   */
  private List<SemanticNode> typesIn(
      List<SemanticNode> initial, List<SemanticNode> step, SemanticNode subscript) {
    if (!new HashSet<>(namesIn(subscript)).containsAll(List.of(module.getVariableDecls()))) {
      throw new OutsideFragment(subscript, "the subscript must have every variable");
    }
    Set<SemanticNode> atFirst = initial.stream().map(Nodes::unfolded).collect(Collectors.toSet());
    return step.stream()
        .filter(each -> Nodes.is(each, "'"))
        .map(each -> Nodes.operands(each).get(0))
        .filter(each -> atFirst.contains(Nodes.unfolded(each)))
        .toList();
  }

  private static List<OpDeclNode> namesIn(SemanticNode tuple) {
    SemanticNode body = Nodes.unfolded(tuple);
    return Nodes.is(body, "$Tuple")
        ? Nodes.operands(body).stream().flatMap(each -> namesIn(each).stream()).toList()
        : Nodes.declared(body).stream().toList();
  }

  /** Level 0 is that of constants, and 1 that of one state. */
  private static void requireLevel(List<SemanticNode> formulas, int highest, String expected) {
    for (SemanticNode formula : formulas) {
      if (!(formula instanceof LevelNode checked) || checked.getLevel() > highest) {
        throw new OutsideFragment(formula, expected);
      }
    }
  }

  private static boolean isOfOneState(TheoremNode lemma) {
    return lemma.getTheorem().getLevel() <= 1;
  }

  private void assume(List<SemanticNode> settings, SemanticNode next) {
    requireLevel(Nodes.assumptions(module), 0, "an assumption must be about constants");
    requireLevel(settings, 0, "a theorem's settings must be about constants");
    inEveryState.addAll(translated(Nodes.assumptions(module), Scope.NOW));
    inEveryState.addAll(translated(settings, Scope.NOW));
    inEveryState.addAll(translated(types, Scope.NOW));
    for (TheoremNode lemma : omitted) {
      // One that is first-order tells the induction nothing new.
      if (!derive(lemma, next)) {
        continue;
      }
      String now = translator.formula(lemma.getTheorem(), Scope.NOW);
      if (isOfOneState(lemma)) {
        inEveryState.add(now);
      }
      inEveryStep.add(
          isOfOneState(lemma) ? translator.formula(lemma.getTheorem(), Scope.NEXT) : now);
    }
  }

  /**
   * A lemma that is true of small instances can be false of large ones, so it must follow from the
   * definitions in it. A translator of its own knows those and no others. Returns whether it has a
   * size or a least set.
   */
  private boolean derive(TheoremNode lemma, SemanticNode next) {
    Vocabulary own = new Vocabulary(module, types);
    Translator deriving = new Translator(own, true);
    SemanticNode claim = lemma.getTheorem();
    if (Nodes.is(claim, "=>") && Nodes.unfolded(Nodes.operands(claim).get(1)).equals(next)) {
      // It compares two lists of the same actions, in whose bodies Z3 would lose its way.
      deriving.hide(
          actionsIn(next).stream()
              .flatMap(each -> Nodes.definition(headOf(each)).stream())
              .toList());
    }
    List<String> facts = typedState(deriving);
    if (!isOfOneState(lemma)) {
      types.forEach(each -> facts.add(deriving.formula(each, Scope.NEXT)));
    }
    facts.add(Sym.apply("not", deriving.formula(lemma.getTheorem(), Scope.NOW)));
    List<String> laws = deriving.unknowns().laws();
    facts.addAll(laws);
    obligations.add(question(own, "Lemma", Nodes.nameOf(lemma), false, facts, List.of()));
    return !laws.isEmpty();
  }

  private List<String> typedState(Translator with) {
    return Stream.concat(Nodes.assumptions(module).stream(), types.stream())
        .map(each -> with.formula(each, Scope.NOW))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private Lemmas describeLemmas(Model modules) {
    Vocabulary own = new Vocabulary(module, types);
    Translator typing = new Translator(own, false);
    List<String> facts = typedState(typing);
    return new Lemmas(
        modules,
        omitted.stream().filter(Induction::isOfOneState).map(Nodes::nameOf).toList(),
        omitted.stream().filter(each -> !isOfOneState(each)).map(Nodes::nameOf).toList(),
        question(own, "Lemma", Obligation.POSSIBLE, true, facts, typing.unknowns().meanings()),
        own.signature());
  }

  /** TLC would list all the typed states, if it came to the types first. */
  private Candidate describeCandidate(
      Model modules,
      List<SemanticNode> initial,
      List<SemanticNode> step,
      List<SemanticNode> claims) {
    List<SemanticNode> typings = types.stream().map(Nodes::unfolded).toList();
    Map<String, String> texts = new LinkedHashMap<>();
    Stream.concat(clausesOf(claims.get(0)).stream(), claims.stream().skip(1))
        .forEach(each -> texts.put(Nodes.label(each), Nodes.text(each, modules)));
    return new Candidate(
        modules,
        vocabulary.signature(),
        initial.stream()
            .sorted(Comparator.comparing(each -> typings.contains(Nodes.unfolded(each))))
            .map(each -> Nodes.text(each, modules))
            .toList(),
        step.stream().map(each -> Nodes.text(each, modules)).toList(),
        texts);
  }

  /** The named action that a conjunction begins with, as before its history; or else the whole. */
  private static SemanticNode headOf(SemanticNode action) {
    SemanticNode first = Nodes.conjuncts(action).get(0);
    return Nodes.definition(first).isPresent() && ((LevelNode) first).getLevel() > 1
        ? first
        : action;
  }

  /** A formula that has no conjuncts keeps its name. */
  private static List<SemanticNode> clausesOf(SemanticNode invariant) {
    List<SemanticNode> clauses = Nodes.conjuncts(Nodes.unfolded(invariant));
    return clauses.size() == 1 && Nodes.definition(clauses.get(0)).isEmpty()
        ? List.of(invariant)
        : clauses;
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
    return Nodes.is(next, "\\lor")
        ? only(action, below, scope)
        : translator.quantify((OpApplNode) next, scope, inner -> only(action, below, inner));
  }

  private void induct(
      List<String> initial,
      Map<String, String> actions,
      String stuttering,
      List<SemanticNode> claims) {
    requireLevel(claims, 1, "a theorem's claims must be about one state");
    List<SemanticNode> clauses = clausesOf(claims.get(0));
    List<String> invariant = translated(clauses, Scope.NOW);
    obligePossible("Init", initial);
    clauses.forEach(clause -> oblige("Init", initial, clause, Scope.NOW));
    List<String> before = Stream.concat(invariant.stream(), inEveryStep.stream()).toList();
    String moves = Sym.any(List.copyOf(actions.values()));
    obligePossible("Next", Lists.plus(Lists.plus(before, moves), Sym.apply("not", stuttering)));
    actions.merge("Stuttering", stuttering, (one, other) -> Sym.apply("or", one, other));
    actions.forEach(
        (action, formula) -> {
          List<String> facts = Lists.plus(before, formula);
          clauses.forEach(clause -> oblige(action, facts, clause, Scope.NEXT));
          chances.add(
              question(vocabulary, action, Obligation.POSSIBLE, true, given(facts), List.of()));
        });
    for (SemanticNode property : claims.subList(Math.min(1, claims.size() - 1), claims.size())) {
      properties.add(Nodes.label(property));
      oblige("Invariant", invariant, property, Scope.NOW);
    }
  }

  private void oblige(String step, List<String> facts, SemanticNode claim, Scope scope) {
    List<String> denied = Lists.plus(facts, Sym.apply("not", translator.formula(claim, scope)));
    obligations.add(
        question(vocabulary, step, Nodes.label(claim), false, given(denied), List.of()));
  }

  /** Hypotheses that only a wrong size or a wrong least set could meet are vacuous too. */
  private void obligePossible(String step, List<String> facts) {
    List<Obligation.Meaning> meanings = translator.unknowns().meanings();
    obligations.add(question(vocabulary, step, Obligation.POSSIBLE, true, given(facts), meanings));
  }

  private List<String> given(List<String> facts) {
    return Stream.concat(inEveryState.stream(), facts.stream()).toList();
  }

  private static Obligation question(
      Vocabulary symbols,
      String step,
      String clause,
      boolean mustBeSatisfiable,
      List<String> facts,
      List<Obligation.Meaning> meanings) {
    String script = symbols.preamble() + Obligation.assertions(facts);
    List<String> sorts = List.copyOf(symbols.sets().keySet());
    return new Obligation(step, clause, mustBeSatisfiable, script, sorts, meanings);
  }

  private List<String> translated(List<SemanticNode> nodes, Scope scope) {
    return nodes.stream().map(each -> translator.formula(each, scope)).toList();
  }
}
