package org.gcverify.proofs.smt;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tla2sany.semantic.AssumeNode;
import tla2sany.semantic.ModuleNode;
import tla2sany.semantic.OpApplNode;
import tla2sany.semantic.OpDeclNode;
import tla2sany.semantic.SemanticNode;

/**
 * A module's constants and variables as SMT-LIB symbols. A conjunct {@code x \in T} or {@code x
 * \subseteq T} gives x its shape. A constant that has none is a sort.
 */
final class Vocabulary {
  private final Set<String> sorts = new LinkedHashSet<>();
  private final Set<String> variables = new LinkedHashSet<>();
  private final Set<String> words = new LinkedHashSet<>();
  private final Map<String, String> declarations = new LinkedHashMap<>();
  private final Map<String, SemanticNode> typings = new HashMap<>();

  Vocabulary(ModuleNode module) {
    List<SemanticNode> assumed =
        Stream.of(module.getAssumptions())
            .map(AssumeNode::getAssume)
            .flatMap(each -> Nodes.conjuncts(each).stream())
            .toList();
    Stream.of(module.getVariableDecls()).forEach(each -> variables.add(each.getName().toString()));
    assumed.forEach(each -> typed(each).ifPresent(name -> typings.putIfAbsent(name, each)));
    for (OpDeclNode constant : module.getConstantDecls()) {
      String name = constant.getName().toString();
      if (!typings.containsKey(name)) {
        if (assumed.stream().noneMatch(each -> saysNotEmpty(each, name))) {
          throw new OutsideFragment(
              constant,
              "assume " + name + " \\in a set; or, for a set of its own, " + name + " # {}");
        }
        sorts.add(name);
      }
    }
  }

  /** SMT's sorts are never empty, but TLA+'s sets can be. */
  private static boolean saysNotEmpty(SemanticNode fact, String set) {
    List<SemanticNode> sides = Nodes.operands(fact);
    return switch (Nodes.operator(fact)) {
      case "\\in" -> Nodes.operator(sides.get(1)).equals(set);
      case "/=" ->
          Nodes.operator(sides.get(0)).equals(set)
              && Nodes.operator(sides.get(1)).equals("$SetEnumerate")
              && Nodes.operands(sides.get(1)).isEmpty();
      default -> false;
    };
  }

  private static Optional<String> typed(SemanticNode fact) {
    boolean types =
        Set.of("\\in", "\\subseteq").contains(Nodes.operator(fact))
            && Nodes.operands(fact).get(0) instanceof OpApplNode subject
            && subject.getOperator() instanceof OpDeclNode;
    return types ? Optional.of(Nodes.operator(Nodes.operands(fact).get(0))) : Optional.empty();
  }

  /** Takes the variables' shapes from a formula that holds in every state. */
  void learnFrom(SemanticNode formula) {
    Nodes.conjuncts(formula)
        .forEach(
            each ->
                typed(each)
                    .filter(variables::contains)
                    .ifPresent(name -> typings.putIfAbsent(name, each)));
  }

  Set<String> sorts() {
    return sorts;
  }

  Sym symbol(SemanticNode use, boolean primed) {
    String name = Nodes.operator(use);
    if (sorts.contains(name)) {
      return new Sym.SetOf(sortName(name), true, element -> "true");
    }
    SemanticNode typing = typings.get(name);
    if (typing == null) {
      throw new OutsideFragment(
          use, name + " has no type in both the initial states and the steps");
    }
    String symbol = quoted(name, primed && variables.contains(name));
    SemanticNode type = Nodes.operands(typing).get(1);
    return Nodes.operator(typing).equals("\\in")
        ? member(symbol, type, List.of(), List.of())
        : subset(symbol, sortOf(type), List.of(), List.of());
  }

  /**
   * One value of a function of which nothing is known: a set of some sort, or with no sort a
   * number.
   */
  Sym unknown(String name, boolean primed, List<Sym.Term> at, @Nullable String sort) {
    List<String> from = at.stream().map(Sym.Term::sort).toList();
    List<String> arguments = at.stream().map(Sym.Term::text).toList();
    return sort == null
        ? new Sym.Term(Sym.INT, declare(quoted(name, primed), from, arguments, Sym.INT))
        : subset(quoted(name, primed), sort, from, arguments);
  }

  Sym word(SemanticNode node, String text) {
    if (!text.matches("[\\w -]*")) {
      throw new OutsideFragment(node, "a string may have only letters, digits, spaces and '-'");
    }
    words.add("|\"" + text + "\"|");
    return new Sym.Term(Sym.WORD, declare("|\"" + text + "\"|", List.of(), List.of(), Sym.WORD));
  }

  private Sym member(String symbol, SemanticNode type, List<String> from, List<String> arguments) {
    List<SemanticNode> parts = Nodes.operands(type);
    return switch (Nodes.operator(type)) {
      case "SUBSET" -> subset(symbol, sortOf(parts.get(0)), from, arguments);
      case "$SetOfFcns" ->
          new Sym.Fun(
              carrier(parts.get(0)),
              argument ->
                  member(
                      symbol,
                      parts.get(1),
                      plus(from, carrier(parts.get(0))),
                      plus(arguments, argument)));
      default -> new Sym.Term(sortOf(type), declare(symbol, from, arguments, sortOf(type)));
    };
  }

  private Sym subset(String symbol, String sort, List<String> from, List<String> arguments) {
    return new Sym.SetOf(
        sort,
        false,
        element -> declare(symbol, plus(from, sort), plus(arguments, element), Sym.BOOL));
  }

  private String sortOf(SemanticNode type) {
    return switch (Nodes.operator(type)) {
      case "BOOLEAN" -> Sym.BOOL;
      case "Nat" -> Sym.INT;
      case "$SetEnumerate" -> Sym.WORD;
      default -> carrier(type);
    };
  }

  private String carrier(SemanticNode type) {
    if (!sorts.contains(Nodes.operator(type))) {
      throw new OutsideFragment(type, "this type must be the name of a constant set");
    }
    return sortName(Nodes.operator(type));
  }

  /** The prefix keeps a module's names apart from those of SMT-LIB. */
  static String sortName(String set) {
    return "The" + set;
  }

  private static String quoted(String name, boolean primed) {
    return "|:" + name + (primed ? "'|" : "|");
  }

  private String declare(String symbol, List<String> from, List<String> arguments, String sort) {
    declarations.put(
        symbol, "(declare-fun %s (%s) %s)".formatted(symbol, String.join(" ", from), sort));
    return Sym.apply(symbol, arguments.toArray(String[]::new));
  }

  private static List<String> plus(List<String> list, String last) {
    return Stream.concat(list.stream(), Stream.of(last)).toList();
  }

  /** Declares all that has been translated so far. */
  String preamble() {
    StringJoiner lines = new StringJoiner("\n", "(set-logic UFLIA)\n", "\n");
    Stream.concat(sorts.stream().map(Vocabulary::sortName), Stream.of(Sym.WORD))
        .forEach(sort -> lines.add("(declare-sort " + sort + " 0)"));
    declarations.values().forEach(lines::add);
    if (words.size() > 1) {
      lines.add(Sym.apply("assert", Sym.apply("distinct", words.toArray(String[]::new))));
    }
    return lines.toString();
  }
}
