package org.gcverify.proofs.smt;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tla2sany.semantic.ModuleNode;
import tla2sany.semantic.SemanticNode;
import tla2sany.semantic.TheoremNode;

/** A theorem {@code Hypotheses => Claim /\ ...} about real constants. */
public final class Inequalities implements Theorem {
  private final ModuleNode module;
  private final String name;
  private final SemanticNode hypotheses;
  private final List<TheoremNode> lemmas;
  private final List<String> properties = new ArrayList<>();
  private final List<Obligation> obligations = new ArrayList<>();

  Inequalities(ModuleNode module, TheoremNode theorem) {
    this.module = module;
    this.name = Nodes.nameOf(theorem);
    this.lemmas = Stream.of(module.getTheorems()).filter(Nodes::isOmitted).toList();
    if (!Nodes.operator(theorem.getTheorem()).equals("=>")) {
      throw new OutsideFragment(theorem, "a theorem about numbers is Hypotheses => Claim");
    }
    List<SemanticNode> sides = Nodes.operands(theorem.getTheorem());
    this.hypotheses = sides.get(0);
    oblige("Hypotheses", Obligation.POSSIBLE, terms -> "true");
    for (SemanticNode claim : Nodes.conjuncts(sides.get(1))) {
      properties.add(Nodes.operator(claim));
      oblige("Claim", Nodes.operator(claim), terms -> Sym.apply("not", terms.of(claim)));
      // TLA+ does not say that x / 0 is a number, as SMT-LIB does.
      oblige("Divisors", Nodes.operator(claim), terms -> terms.someDivisorIsZero(claim));
    }
  }

  private void oblige(String step, String clause, Function<RealTerms, String> question) {
    RealTerms terms = new RealTerms(module);
    List<String> facts = new ArrayList<>();
    Stream.of(module.getAssumptions()).forEach(each -> facts.add(terms.of(each.getAssume())));
    facts.add(terms.of(hypotheses));
    facts.add(question.apply(terms));
    lemmas.forEach(lemma -> facts.addAll(terms.instancesOf(lemma.getTheorem())));
    String script =
        terms.preamble()
            + facts.stream().map(fact -> "(assert " + fact + ")\n").collect(Collectors.joining());
    obligations.add(new Obligation(step, clause, script, List.of()));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String method() {
    return "over the real numbers";
  }

  @Override
  public List<String> properties() {
    return List.copyOf(properties);
  }

  @Override
  public List<String> axioms() {
    return lemmas.stream().map(Nodes::nameOf).toList();
  }

  @Override
  public List<Obligation> obligations() {
    return List.copyOf(obligations);
  }

  @Override
  public List<Obligation> chances() {
    return List.of();
  }
}
