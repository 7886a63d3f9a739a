package org.gcverify.proofs.smt;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tla2sany.semantic.ExprNode;
import tla2sany.semantic.FormalParamNode;
import tla2sany.semantic.LetInNode;
import tla2sany.semantic.NumeralNode;
import tla2sany.semantic.OpApplNode;
import tla2sany.semantic.OpDeclNode;
import tla2sany.semantic.OpDefNode;
import tla2sany.semantic.SemanticNode;
import tla2sany.semantic.StringNode;
import tla2sany.semantic.SymbolNode;

/**
 * Evaluates an expression to a {@link Sym}, unfolding every definition but those by {@code Reach}
 * or {@code Cardinality}.
 */
final class Translator {
  /**
   * The names in scope, and whether the expression is primed. An argument is evaluated where it is
   * used, so it is primed with its use.
   */
  record Scope(Map<SymbolNode, Function<Boolean, Sym>> names, boolean primed) {
    static final Scope NOW = new Scope(Map.of(), false);
    static final Scope NEXT = new Scope(Map.of(), true);

    Scope with(SymbolNode name, Function<Boolean, Sym> value) {
      Map<SymbolNode, Function<Boolean, Sym>> more = new HashMap<>(names);
      more.put(name, value);
      return new Scope(more, primed);
    }

    Scope with(SymbolNode name, String sort, String term) {
      return with(name, unused -> new Sym.Term(sort, term));
    }
  }

  private static final Map<String, String> ARITHMETIC =
      Map.of("+", "+", "-", "-", "<", "<", ">", ">", "\\leq", "<=", "\\geq", ">=", "Nat", ">=");

  private final Vocabulary vocabulary;
  private final Algebra algebra = new Algebra();

  Translator(Vocabulary vocabulary) {
    this.vocabulary = vocabulary;
  }

  String formula(SemanticNode node, Scope scope) {
    return Algebra.formula(node, value(node, scope));
  }

  private Sym value(SemanticNode node, Scope scope) {
    if (node instanceof LetInNode let) {
      return value(let.getBody(), scope);
    }
    if (node instanceof NumeralNode number && number.useVal()) {
      return new Sym.Term(Sym.INT, Integer.toString(number.val()));
    }
    if (node instanceof StringNode string) {
      return vocabulary.word(node, string.getRep().toString());
    }
    if (!(node instanceof OpApplNode application)) {
      throw new OutsideFragment(node, "decimals, @, labels and instances are outside the fragment");
    }
    Function<Boolean, Sym> bound = scope.names().get(application.getOperator());
    if (bound != null && application.getArgs().length == 0) {
      return bound.apply(scope.primed());
    }
    if (application.getOperator() instanceof OpDeclNode && application.getArgs().length == 0) {
      return vocabulary.symbol(node, scope.primed());
    }
    return Nodes.definition(node)
        .map(defined -> unfold(application, defined, scope))
        .orElseGet(() -> builtIn(application, scope));
  }

  private Sym unfold(OpApplNode use, OpDefNode defined, Scope scope) {
    if (defined.getInRecursive()) {
      throw new OutsideFragment(use, "recursion is outside the fragment");
    }
    if (isArithmetic(defined)) {
      return arithmetic(use, scope);
    }
    // Only a name without parameters, and outside any LET, is a function of the state alone.
    if (defined.getArity() == 0
        && Nodes.isBeyondFirstOrder(defined.getBody())
        && defined.equals(defined.getOriginallyDefinedInModuleNode().getOpDef(defined.getName()))) {
      return unknown(Nodes.operator(use), defined.getBody(), List.of(), scope);
    }
    if (Nodes.isStandard(defined)) {
      throw new OutsideFragment(use, Nodes.operator(use) + " is outside the fragment here");
    }
    Scope inner = scope;
    for (int index = 0; index < defined.getArity(); index++) {
      SemanticNode argument = use.getArgs()[index];
      inner =
          inner.with(
              defined.getParams()[index],
              primed -> value(argument, new Scope(scope.names(), primed)));
    }
    return value(defined.getBody(), inner);
  }

  private Sym unknown(String name, SemanticNode body, List<Sym.Term> at, Scope scope) {
    if (body instanceof OpApplNode function && Nodes.operator(body).equals("$FcnConstructor")) {
      FormalParamNode parameter = onlyName(function);
      String sort = wholeSort(function.getBdedQuantBounds()[0], scope);
      return new Sym.Fun(
          sort,
          argument ->
              unknown(
                  name,
                  function.getArgs()[0],
                  Stream.concat(at.stream(), Stream.of(new Sym.Term(sort, argument))).toList(),
                  scope.with(parameter, sort, argument)));
    }
    boolean isSet = Nodes.operator(body).equals("Reach");
    return vocabulary.unknown(
        name,
        scope.primed(),
        at,
        isSet ? Algebra.set(body, value(Nodes.operands(body).get(0), scope)).sort() : null);
  }

  private static boolean isArithmetic(OpDefNode defined) {
    return Nodes.isStandard(defined) && ARITHMETIC.containsKey(defined.getName().toString());
  }

  private Sym arithmetic(OpApplNode node, Scope scope) {
    String operator = requireNonNull(ARITHMETIC.get(Nodes.operator(node)));
    if (node.getArgs().length == 0) {
      return new Sym.SetOf(Sym.INT, false, element -> Sym.apply(operator, element, "0"));
    }
    String[] operands =
        Nodes.operands(node).stream()
            .map(each -> Algebra.term(each, value(each, scope), Sym.INT))
            .toArray(String[]::new);
    return new Sym.Term(
        operator.equals("+") || operator.equals("-") ? Sym.INT : Sym.BOOL,
        Sym.apply(operator, operands));
  }

  private static FormalParamNode onlyName(OpApplNode node) {
    if (node.getBdedQuantSymbolLists().length != 1
        || node.getBdedQuantSymbolLists()[0].length != 1) {
      throw new OutsideFragment(node, "only one name may be bound here");
    }
    return node.getBdedQuantSymbolLists()[0][0];
  }

  private Sym builtIn(OpApplNode node, Scope scope) {
    List<SemanticNode> parts = Nodes.operands(node);
    IntFunction<Sym> part = index -> value(parts.get(index), scope);
    return switch (Nodes.operator(node)) {
      case "'" -> value(parts.get(0), primed(node, scope));
      case "$IfThenElse" ->
          Algebra.choose(node, formula(parts.get(0), scope), part.apply(1), part.apply(2));
      case "\\union" ->
          Algebra.combine(
              node, part.apply(0), part.apply(1), (left, right) -> Sym.apply("or", left, right));
      case "\\intersect" ->
          Algebra.combine(
              node, part.apply(0), part.apply(1), (left, right) -> Sym.apply("and", left, right));
      case "\\" ->
          Algebra.combine(
              node,
              part.apply(0),
              part.apply(1),
              (left, right) -> Sym.apply("and", left, Sym.apply("not", right)));
      case "BOOLEAN" -> new Sym.SetOf(Sym.BOOL, true, element -> "true");
      case "$SetEnumerate" -> enumeration(node, scope);
      case "$SubsetOf", "$FcnConstructor" -> comprehension(node, scope);
      case "$FcnApply" -> {
        Sym.Fun function = Algebra.function(node, part.apply(0));
        yield function.at().apply(Algebra.term(node, part.apply(1), function.sort()));
      }
      case "$Except" -> except(node, scope);
      default -> Sym.formula(connective(node, scope));
    };
  }

  private String connective(OpApplNode node, Scope scope) {
    List<SemanticNode> parts = Nodes.operands(node);
    Supplier<List<String>> formulas =
        () -> parts.stream().map(each -> formula(each, scope)).toList();
    return switch (Nodes.operator(node)) {
      case "TRUE" -> "true";
      case "FALSE" -> "false";
      case "\\land" -> Sym.all(formulas.get());
      case "\\lor" -> Sym.any(formulas.get());
      case "\\lnot" -> Sym.apply("not", formulas.get().get(0));
      case "=>" -> Sym.apply("=>", formulas.get().toArray(String[]::new));
      case "\\equiv" -> Sym.apply("=", formulas.get().toArray(String[]::new));
      case "$BoundedForall", "$BoundedExists" ->
          quantify(node, scope, inner -> formula(parts.get(0), inner));
      case "UNCHANGED" -> unchanged(parts.get(0), scope);
      default -> relation(node, scope);
    };
  }

  private String relation(OpApplNode node, Scope scope) {
    List<SemanticNode> parts = Nodes.operands(node);
    IntFunction<Sym> part = index -> value(parts.get(index), scope);
    return switch (Nodes.operator(node)) {
      case "=" -> algebra.equal(node, part.apply(0), part.apply(1));
      case "/=" -> Sym.apply("not", algebra.equal(node, part.apply(0), part.apply(1)));
      case "\\in" -> isIn(part.apply(0), parts.get(1), scope);
      case "\\notin" -> Sym.apply("not", isIn(part.apply(0), parts.get(1), scope));
      case "\\subseteq" -> algebra.compareMembers(node, part.apply(0), part.apply(1), "=>");
      default ->
          throw new OutsideFragment(
              node, Nodes.operator(node).replace("$", "") + " is outside the fragment here");
    };
  }

  private String isIn(Sym member, SemanticNode set, Scope scope) {
    List<SemanticNode> parts = Nodes.operands(set);
    if (Nodes.operator(set).equals("SUBSET")) {
      return algebra.compareMembers(set, member, value(parts.get(0), scope), "=>");
    }
    if (Nodes.operator(set).equals("$SetOfFcns")) {
      Sym.Fun function = Algebra.function(set, member);
      return algebra.forAll(
          Algebra.common(set, function.sort(), wholeSort(parts.get(0), scope)),
          argument -> isIn(function.at().apply(argument), parts.get(1), scope));
    }
    Sym.SetOf members = Algebra.set(set, value(set, scope));
    return members.has().apply(Algebra.term(set, member, members.sort()));
  }

  String unchanged(SemanticNode node, Scope scope) {
    SemanticNode tuple = Nodes.unfolded(node);
    return Nodes.operator(tuple).equals("$Tuple")
        ? Sym.all(Nodes.operands(tuple).stream().map(each -> unchanged(each, scope)).toList())
        : algebra.equal(node, value(node, primed(node, scope)), value(node, scope));
  }

  private static Scope primed(SemanticNode node, Scope scope) {
    if (scope.primed()) {
      throw new OutsideFragment(node, "this is primed twice");
    }
    return new Scope(scope.names(), true);
  }

  String quantify(OpApplNode node, Scope scope, Function<Scope, String> body) {
    StringJoiner names = new StringJoiner(" ", "(", ")");
    List<String> ranges = new ArrayList<>();
    Scope inner = scope;
    for (int group = 0; group < node.getBdedQuantBounds().length; group++) {
      Sym.SetOf range = range(node, group, scope);
      for (FormalParamNode variable : node.getBdedQuantSymbolLists()[group]) {
        String name = algebra.freshName();
        names.add("(" + name + " " + range.sort() + ")");
        ranges.add(range.has().apply(name));
        inner = inner.with(variable, range.sort(), name);
      }
    }
    boolean isUniversal = Nodes.operator(node).equals("$BoundedForall");
    return Sym.apply(
        isUniversal ? "forall" : "exists",
        names.toString(),
        Sym.apply(isUniversal ? "=>" : "and", Sym.all(ranges), body.apply(inner)));
  }

  private Sym.SetOf range(OpApplNode node, int group, Scope scope) {
    ExprNode bound = node.getBdedQuantBounds()[group];
    Sym.SetOf range = Algebra.set(bound, value(bound, scope));
    if (node.isBdedQuantATuple()[group] || range.sort().equals(Sym.ANY)) {
      throw new OutsideFragment(bound, "a name must range over elements of one known sort");
    }
    return range;
  }

  private Sym comprehension(OpApplNode node, Scope scope) {
    FormalParamNode name = onlyName(node);
    Sym.SetOf range = range(node, 0, scope);
    SemanticNode body = node.getArgs()[0];
    Function<String, Scope> binding = term -> scope.with(name, range.sort(), term);
    return Nodes.operator(node).equals("$SubsetOf")
        ? new Sym.SetOf(
            range.sort(),
            false,
            element ->
                Sym.apply("and", range.has().apply(element), formula(body, binding.apply(element))))
        : new Sym.Fun(
            wholeSort(node.getBdedQuantBounds()[0], scope),
            argument -> value(body, binding.apply(argument)));
  }

  private String wholeSort(SemanticNode domain, Scope scope) {
    Sym.SetOf set = Algebra.set(domain, value(domain, scope));
    if (!set.isWhole()) {
      throw new OutsideFragment(domain, "a function's domain must be a whole constant set");
    }
    return set.sort();
  }

  private Sym enumeration(OpApplNode node, Scope scope) {
    List<Sym> members = Nodes.operands(node).stream().map(each -> value(each, scope)).toList();
    String sort =
        !members.isEmpty() && members.get(0) instanceof Sym.Term first ? first.sort() : Sym.ANY;
    List<String> terms = members.stream().map(each -> Algebra.term(node, each, sort)).toList();
    return new Sym.SetOf(
        sort,
        false,
        element -> Sym.any(terms.stream().map(each -> Sym.apply("=", element, each)).toList()));
  }

  private Sym except(OpApplNode node, Scope scope) {
    List<SemanticNode> parts = Nodes.operands(node);
    Sym result = value(parts.get(0), scope);
    for (SemanticNode change : parts.subList(1, parts.size())) {
      List<Sym> path =
          Nodes.operands(Nodes.operands(change).get(0)).stream()
              .map(each -> value(each, scope))
              .toList();
      result = Algebra.except(node, result, path, value(Nodes.operands(change).get(1), scope));
    }
    return result;
  }
}
