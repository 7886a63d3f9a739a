package org.gcverify.proofs.smt;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import tla2sany.semantic.AssumeNode;
import tla2sany.semantic.ModuleNode;
import tla2sany.semantic.SemanticNode;
import tla2sany.semantic.TheoremNode;

/** A theorem {@code Hypotheses => Claim /\ ...} about real constants. */
final class Inequalities {
  private final ModuleNode module;
  private final String name;
  private final List<SemanticNode> hypotheses = new ArrayList<>();
  private final Map<SemanticNode, String> aboutAllReals = new LinkedHashMap<>();
  private final List<String> properties = new ArrayList<>();
  private final List<Obligation> obligations = new ArrayList<>();

  Inequalities(ModuleNode module, TheoremNode theorem) {
    this.module = module;
    this.name = Nodes.nameOf(theorem);
    for (TheoremNode lemma : module.getTheorems()) {
      if (Nodes.isOmitted(lemma)) {
        throw new OutsideFragment(
            lemma, "TLC cannot check a lemma about real numbers; make it a hypothesis");
      }
    }
    Stream.of(module.getAssumptions()).forEach(this::assume);
    if (!Nodes.is(theorem.getTheorem(), "=>")) {
      throw new OutsideFragment(theorem, "a theorem about numbers is Hypotheses => Claim");
    }
    List<SemanticNode> sides = Nodes.operands(theorem.getTheorem());
    hypotheses.addAll(Nodes.conjuncts(sides.get(0)));
    // The claims are mentioned so that the assumptions are met wherever a proof can use them.
    oblige(
        "Hypotheses",
        Obligation.POSSIBLE,
        true,
        terms -> Sym.apply("or", "true", terms.of(sides.get(1))));
    for (SemanticNode claim : Nodes.conjuncts(sides.get(1))) {
      String label = Nodes.label(claim);
      properties.add(label);
      oblige("Claim", label, false, terms -> Sym.apply("not", terms.of(claim)));
      obligeDivisors(label, claim);
    }
  }

  /**
   * TLA+ does not say that x / 0 is a number, as SMT-LIB does. So no divisor may be zero, and a
   * hypothesis in which one is counts for nothing.
   */
  private void obligeDivisors(String label, SemanticNode claim) {
    RealTerms terms = new RealTerms(module);
    List<String> facts = new ArrayList<>();
    List<String> zeroes = new ArrayList<>(List.of(terms.someDivisorIsZero(claim)));
    for (SemanticNode hypothesis : hypotheses) {
      String isZero = terms.someDivisorIsZero(hypothesis);
      zeroes.add(isZero);
      facts.add(Sym.apply("or", isZero, terms.of(hypothesis)));
    }
    facts.add(Sym.any(zeroes));
    aboutAllReals.keySet().forEach(each -> facts.addAll(terms.instancesOf(each)));
    add("Divisors", label, false, terms, facts);
  }

  /**
   * A few instances cannot show that an assumption about all reals can be met. So it must be true
   * of a function that exists, the exponential.
   */
  private void assume(AssumeNode assumption) {
    for (SemanticNode fact : Nodes.conjuncts(assumption.getAssume())) {
      if (!Nodes.is(fact, "$BoundedForall")) {
        hypotheses.add(fact);
      } else if (RealTerms.typedFunction(fact).isEmpty()) {
        String label =
            assumption.getDef() == null
                ? Nodes.label(fact)
                : assumption.getDef().getName().toString();
        aboutAllReals.put(fact, label);
        RealTerms terms = new RealTerms(module);
        add("Exponential", label, false, terms, terms.deniedOfTheExponential(fact));
      }
    }
  }

  private void oblige(
      String step, String clause, boolean mustBeSatisfiable, Function<RealTerms, String> question) {
    RealTerms terms = new RealTerms(module);
    List<String> facts = new ArrayList<>();
    hypotheses.forEach(each -> facts.add(terms.of(each)));
    facts.add(question.apply(terms));
    aboutAllReals.keySet().forEach(each -> facts.addAll(terms.instancesOf(each)));
    add(step, clause, mustBeSatisfiable, terms, facts);
  }

  private void add(
      String step, String clause, boolean mustBeSatisfiable, RealTerms terms, List<String> facts) {
    String script = terms.preamble() + Obligation.assertions(facts);
    obligations.add(new Obligation(step, clause, mustBeSatisfiable, script, List.of(), List.of()));
  }

  Theorem theorem() {
    return new Theorem(
        name,
        "over the real numbers",
        List.copyOf(properties),
        aboutAllReals.values().stream().distinct().toList(),
        Optional.empty(),
        Optional.empty(),
        List.copyOf(obligations),
        List.of());
  }
}
