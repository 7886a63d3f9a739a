package org.gcverify.proofs.smt;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.gcverify.common.lists.Lists;
import tla2sany.semantic.ASTConstants;
import tla2sany.semantic.ModuleNode;
import tla2sany.semantic.OpDeclNode;
import tla2sany.semantic.OpDefNode;
import tla2sany.semantic.SemanticNode;

/**
 * A module's constants and variables as SMT-LIB symbols. A conjunct {@code x \in T} or {@code x
 * \subseteq T} gives x its shape. A constant that has none is a sort.
 */
final class Vocabulary {
  private final Map<OpDeclNode, String> sorts = new LinkedHashMap<>();
  private final Set<String> finiteSorts = new HashSet<>(Set.of(Sym.BOOL));
  private final Map<OpDeclNode, Shape> shapes = new LinkedHashMap<>();
  private final Map<String, String> words = new LinkedHashMap<>();
  private final Map<String, Shape> declared = new LinkedHashMap<>();

  /** The formulas {@code types} must hold in every state. */
  Vocabulary(ModuleNode module, List<SemanticNode> types) {
    List<SemanticNode> assumed = Nodes.assumptions(module);
    Map<OpDeclNode, SemanticNode> typings = new LinkedHashMap<>();
    assumed.forEach(each -> typed(each).ifPresent(name -> typings.putIfAbsent(name, each)));
    for (OpDeclNode constant : module.getConstantDecls()) {
      if (!typings.containsKey(constant)) {
        addSort(constant, assumed);
      }
    }
    for (SemanticNode formula : types) {
      for (SemanticNode fact : Nodes.conjuncts(Nodes.unfolded(formula))) {
        typed(fact)
            .filter(Vocabulary::isVariable)
            .ifPresent(name -> typings.putIfAbsent(name, fact));
      }
    }
    typings.forEach(
        (subject, fact) -> {
          boolean isSet = Nodes.is(fact, "\\subseteq");
          SemanticNode type = Nodes.operands(fact).get(1);
          shapes.put(subject, declare(shape(subject.getName().toString(), List.of(), isSet, type)));
        });
  }

  private void addSort(OpDeclNode set, List<SemanticNode> assumed) {
    if (assumed.stream().noneMatch(each -> saysNotEmpty(each, set))) {
      throw new OutsideFragment(
          set,
          "assume %1$s \\in a set; or, for a set of its own, %1$s # {}".formatted(set.getName()));
    }
    // The prefix keeps a module's names apart from those of SMT-LIB.
    String sort = "The" + set.getName();
    sorts.put(set, sort);
    if (assumed.stream().anyMatch(each -> saysFinite(each, set))) {
      finiteSorts.add(sort);
    }
  }

  /** SMT's sorts are never empty, but TLA+'s sets can be. */
  private static boolean saysNotEmpty(SemanticNode fact, OpDeclNode set) {
    List<SemanticNode> sides = Nodes.operands(fact);
    return switch (Nodes.operator(fact)) {
      case "\\in" -> Nodes.applies(sides.get(1), set);
      case "/=" ->
          Nodes.applies(sides.get(0), set)
              && Nodes.is(sides.get(1), "$SetEnumerate")
              && Nodes.operands(sides.get(1)).isEmpty();
      default -> false;
    };
  }

  private static boolean saysFinite(SemanticNode fact, OpDeclNode set) {
    List<SemanticNode> sides = Nodes.operands(fact);
    return switch (Nodes.operator(fact)) {
      case "IsFiniteSet" -> Nodes.applies(sides.get(0), set);
      case "=" -> Nodes.applies(sides.get(0), set) && Nodes.is(sides.get(1), "$SetEnumerate");
      default -> false;
    };
  }

  private static Optional<OpDeclNode> typed(SemanticNode fact) {
    return Nodes.is(fact, "\\in") || Nodes.is(fact, "\\subseteq")
        ? Nodes.declared(Nodes.operands(fact).get(0))
        : Optional.empty();
  }

  private static boolean isVariable(OpDeclNode name) {
    return name.getKind() == ASTConstants.VariableDeclKind;
  }

  private Shape shape(String name, List<String> domains, boolean isSet, SemanticNode type) {
    List<SemanticNode> parts = Nodes.operands(type);
    if (!isSet && Nodes.is(type, "SUBSET")) {
      return shape(name, domains, true, parts.get(0));
    }
    if (!isSet && Nodes.is(type, "$SetOfFcns")) {
      return shape(name, Lists.plus(domains, carrier(parts.get(0))), false, parts.get(1));
    }
    String sort =
        switch (Nodes.operator(type)) {
          case "BOOLEAN" -> Sym.BOOL;
          case "Nat" -> Sym.INT;
          case "$SetEnumerate" -> Sym.WORD;
          default -> carrier(type);
        };
    return new Shape(name, domains, isSet, sort);
  }

  private String carrier(SemanticNode type) {
    return Nodes.declared(type)
        .map(sorts::get)
        .orElseThrow(
            () -> new OutsideFragment(type, "this type must be the name of a constant set"));
  }

  /** The name of each sort in the module. */
  Map<String, String> sets() {
    Map<String, String> sets = new LinkedHashMap<>();
    sorts.forEach((set, sort) -> sets.put(sort, set.getName().toString()));
    return sets;
  }

  /** With the strings that have been translated so far. */
  Signature signature() {
    return new Signature(sets(), new LinkedHashMap<>(words), shapes(false), shapes(true));
  }

  private List<Shape> shapes(boolean ofVariables) {
    return shapes.keySet().stream()
        .filter(each -> isVariable(each) == ofVariables)
        .map(shapes::get)
        .toList();
  }

  /** TLA+ gives an infinite set no size, and the laws of counting would be false of it. */
  void requireFinite(SemanticNode node, String sort) {
    if (!finiteSorts.contains(sort)) {
      throw new OutsideFragment(
          node,
          "this set is not known to be finite; it must lie within a constant set S, with ASSUME"
              + " IsFiniteSet(S)");
    }
  }

  Sym symbol(SemanticNode use, OpDeclNode name, boolean primed) {
    String sort = sorts.get(name);
    if (sort != null) {
      return new Sym.SetOf(sort, true, element -> "true");
    }
    Shape shape = shapes.get(name);
    if (shape == null) {
      throw new OutsideFragment(
          use, name.getName() + " has no type in both the initial states and the steps");
    }
    return (primed && isVariable(name) ? declare(shape.primed()) : shape).value(List.of());
  }

  Sym word(SemanticNode node, String text) {
    if (!text.matches("[\\w -]*")) {
      throw new OutsideFragment(node, "a string may have only letters, digits, spaces and '-'");
    }
    Shape word = declare(new Shape('"' + text + '"', List.of(), false, Sym.WORD));
    words.put(word.symbol(), word.name());
    return word.value(List.of());
  }

  /** Whether an action with some arguments is taken. Two actions can have one name. */
  Sym step(OpDefNode action, List<Sym.Term> arguments) {
    List<String> from = arguments.stream().map(Sym.Term::sort).toList();
    String name = "step at " + action.getLocation() + " " + String.join(" ", from);
    return declare(new Shape(name, from, false, Sym.BOOL))
        .value(arguments.stream().map(Sym.Term::text).toList());
  }

  Shape declare(Shape shape) {
    declared.put(shape.symbol(), shape);
    return shape;
  }

  /** Declares all that has been translated so far. */
  String preamble() {
    StringJoiner lines = new StringJoiner("\n", "(set-logic UFLIA)\n", "\n");
    Stream.concat(sorts.values().stream(), Stream.of(Sym.WORD))
        .forEach(sort -> lines.add("(declare-sort " + sort + " 0)"));
    declared.forEach(
        (symbol, shape) ->
            lines.add(
                "(declare-fun %s (%s) %s)"
                    .formatted(symbol, String.join(" ", shape.from()), shape.to())));
    if (words.size() > 1) {
      lines.add(Sym.apply("assert", Sym.apply("distinct", words.keySet().toArray(String[]::new))));
    }
    return lines.toString();
  }
}
