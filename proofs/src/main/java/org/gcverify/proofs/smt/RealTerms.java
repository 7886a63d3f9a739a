package org.gcverify.proofs.smt;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tla2sany.semantic.FormalParamNode;
import tla2sany.semantic.ModuleNode;
import tla2sany.semantic.NumeralNode;
import tla2sany.semantic.OpApplNode;
import tla2sany.semantic.OpDeclNode;
import tla2sany.semantic.OpDefNode;
import tla2sany.semantic.SemanticNode;
import tla2sany.semantic.SymbolNode;

/**
 * Translates arithmetic without quantifiers, for one obligation. Each application of a constant
 * function, such as Exp, becomes a number of which only the lemmas say anything. That forgets facts
 * and adds none.
 */
final class RealTerms {
  private static final Map<String, String> OPERATORS =
      Map.ofEntries(
          Map.entry("+", "+"),
          Map.entry("-", "-"),
          Map.entry("-.", "-"),
          Map.entry("*", "*"),
          Map.entry("/", "/"),
          Map.entry("<", "<"),
          Map.entry(">", ">"),
          Map.entry("\\leq", "<="),
          Map.entry("\\geq", ">="),
          Map.entry("=", "="),
          Map.entry("/=", "distinct"),
          Map.entry("\\land", "and"),
          Map.entry("\\lor", "or"),
          Map.entry("\\lnot", "not"),
          Map.entry("=>", "=>"),
          Map.entry("\\equiv", "="));

  private final Set<String> reals = new HashSet<>();
  private final Set<String> declared = new LinkedHashSet<>();
  private final Map<String, String> applications = new LinkedHashMap<>();
  private final Set<String> arguments = new LinkedHashSet<>();
  private final Set<String> zeroDivisors = new LinkedHashSet<>();

  RealTerms(ModuleNode module) {
    Stream.of(module.getAssumptions())
        .flatMap(each -> Nodes.conjuncts(each.getAssume()).stream())
        .filter(RealTerms::isTyping)
        .forEach(each -> reals.add(Nodes.operator(Nodes.operands(each).get(0))));
  }

  private static boolean isTyping(SemanticNode node) {
    return Nodes.operator(node).equals("\\in")
        && isReal(Nodes.operands(node).get(1))
        && Nodes.operands(node).get(0) instanceof OpApplNode subject
        && subject.getOperator() instanceof OpDeclNode
        && subject.getArgs().length == 0;
  }

  private static boolean isReal(SemanticNode set) {
    return Nodes.operator(set).equals("Real")
        && Nodes.definition(set).filter(Nodes::isStandard).isPresent();
  }

  String of(SemanticNode node) {
    return term(node, Map.of());
  }

  /** Among those of a claim, and of all that was translated before it. */
  String someDivisorIsZero(SemanticNode claim) {
    requireNonNull(of(claim));
    return Sym.any(List.copyOf(zeroDivisors));
  }

  /** A lemma about all reals, at each choice among the arguments that functions have had so far. */
  List<String> instancesOf(SemanticNode lemma) {
    if (!(lemma instanceof OpApplNode all)
        || !Nodes.operator(all).equals("$BoundedForall")
        || all.getBdedQuantBounds().length != 1
        || all.isBdedQuantATuple()[0]
        || !isReal(all.getBdedQuantBounds()[0])) {
      throw new OutsideFragment(lemma, "a lemma about numbers is \\A x, ... \\in Real : Fact");
    }
    List<Map<SymbolNode, String>> choices = List.of(Map.of());
    for (FormalParamNode name : all.getBdedQuantSymbolLists()[0]) {
      choices =
          choices.stream()
              .flatMap(chosen -> arguments.stream().map(argument -> with(chosen, name, argument)))
              .toList();
    }
    return choices.stream().map(chosen -> term(all.getArgs()[0], chosen)).toList();
  }

  private static Map<SymbolNode, String> with(
      Map<SymbolNode, String> names, SymbolNode name, String term) {
    Map<SymbolNode, String> more = new HashMap<>(names);
    more.put(name, term);
    return more;
  }

  String preamble() {
    return declared.stream()
        .map(symbol -> "(declare-const " + symbol + " Real)\n")
        .collect(Collectors.joining("", "(set-logic QF_NRA)\n", ""));
  }

  private String term(SemanticNode node, Map<SymbolNode, String> names) {
    if (node instanceof NumeralNode number) {
      return (number.useVal() ? Integer.toString(number.val()) : number.bigVal()) + ".0";
    }
    if (!(node instanceof OpApplNode use)) {
      throw new OutsideFragment(
          node, "only whole numerals and operators are in the fragment of the reals");
    }
    if (isTyping(use) && reals.contains(Nodes.operator(use.getArgs()[0]))) {
      return "true";
    }
    List<String> operands = Nodes.operands(use).stream().map(each -> term(each, names)).toList();
    String bound = names.get(use.getOperator());
    if (bound != null && operands.isEmpty()) {
      return bound;
    }
    if (use.getOperator() instanceof OpDeclNode) {
      return constant(use, operands);
    }
    Optional<OpDefNode> defined =
        Nodes.definition(use).filter(each -> !Nodes.isStandard(each) && !each.getInRecursive());
    if (defined.isEmpty()) {
      return builtIn(use, operands);
    }
    Map<SymbolNode, String> parameters = new HashMap<>();
    for (int index = 0; index < operands.size(); index++) {
      parameters.put(defined.get().getParams()[index], operands.get(index));
    }
    return term(defined.get().getBody(), parameters);
  }

  private String constant(OpApplNode use, List<String> operands) {
    String name = Nodes.operator(use);
    if (operands.size() > 1 || (operands.isEmpty() && !reals.contains(name))) {
      throw new OutsideFragment(
          use, name + " must be assumed \\in Real, or be a function of one real");
    }
    arguments.addAll(operands);
    String symbol =
        operands.isEmpty()
            ? "|:" + name + "|"
            : applications.computeIfAbsent(
                name + operands, unused -> "|:" + name + "#" + applications.size() + "|");
    declared.add(symbol);
    return symbol;
  }

  private String builtIn(OpApplNode use, List<String> operands) {
    String operator = OPERATORS.get(Nodes.operator(use));
    if (operator == null) {
      throw new OutsideFragment(
          use, Nodes.operator(use).replace("$", "") + " is outside the fragment of the reals");
    }
    if (operator.equals("/")) {
      zeroDivisors.add(Sym.apply("=", operands.get(1), "0.0"));
    }
    return Sym.apply(operator, operands.toArray(String[]::new));
  }
}
