package org.gcverify.proofs.smt;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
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

/** Evaluates an expression to a {@link Sym}, unfolding every definition. */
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

  private final Vocabulary vocabulary;
  private final Algebra algebra = new Algebra();
  private final Unknowns unknowns;
  private final Set<OpDefNode> hidden = new HashSet<>();

  Translator(Vocabulary vocabulary, boolean isForLemmas) {
    this.vocabulary = vocabulary;
    this.unknowns = new Unknowns(vocabulary, algebra, isForLemmas);
  }

  /** From now on, nothing is known of some actions but their names and their arguments. */
  void hide(Collection<OpDefNode> actions) {
    hidden.addAll(actions);
  }

  Unknowns unknowns() {
    return unknowns;
  }

  String formula(SemanticNode node, Scope scope) {
    return Algebra.formula(node, value(node, scope));
  }

  private Sym value(SemanticNode node, Scope scope) {
    if (node instanceof LetInNode let) {
      return value(let.getBody(), scope);
    }
    if (node instanceof NumeralNode number) {
      return new Sym.Term(Sym.INT, Nodes.digits(number));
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
    if (application.getOperator() instanceof OpDeclNode name && name.getArity() == 0) {
      return vocabulary.symbol(node, name, scope.primed());
    }
    return Nodes.definition(node)
        .map(defined -> unfold(application, defined, scope))
        .orElseGet(() -> builtIn(application, scope));
  }

  private List<Sym> operandValues(SemanticNode node, Scope scope) {
    return Nodes.operands(node).stream().map(each -> value(each, scope)).toList();
  }

  private Sym unfold(OpApplNode use, OpDefNode defined, Scope scope) {
    if (defined.getInRecursive()) {
      throw new OutsideFragment(use, "recursion is outside the fragment");
    }
    List<Sym> arguments = hidden.contains(defined) ? operandValues(use, scope) : List.of();
    if (hidden.contains(defined) && arguments.stream().allMatch(Sym.Term.class::isInstance)) {
      return vocabulary.step(defined, arguments.stream().map(Sym.Term.class::cast).toList());
    }
    // Outside any LET, and with no name in scope, the value can depend on nothing but the state.
    if (defined.getArity() == 0
        && defined.equals(defined.getOriginallyDefinedInModuleNode().getOpDef(defined.getName()))) {
      Sym whole = value(defined.getBody(), scope.primed() ? Scope.NEXT : Scope.NOW);
      return unknowns.named(defined, scope.primed() && defined.getLevel() > 0, whole);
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

  private Sym arithmetic(OpApplNode node, String operator, String sort, Scope scope) {
    String[] operands =
        Nodes.operands(node).stream()
            .map(each -> Algebra.term(each, value(each, scope), Sym.INT))
            .toArray(String[]::new);
    return new Sym.Term(sort, Sym.apply(operator, operands));
  }

  private Sym.SetOf finite(SemanticNode node, Scope scope) {
    Sym.SetOf set = Algebra.set(node, value(node, scope));
    vocabulary.requireFinite(node, set.sort());
    return set;
  }

  /** A set that is written out can be counted at once: each member where it first appears. */
  private Sym size(SemanticNode set, Scope scope) {
    if (!Nodes.is(set, "$SetEnumerate")) {
      return new Sym.Size(finite(set, scope));
    }
    List<Sym> members = operandValues(set, scope);
    List<String> shares = new ArrayList<>();
    for (Sym member : members) {
      List<String> repeats =
          members.stream()
              .limit(shares.size())
              .map(earlier -> algebra.equal(set, earlier, member))
              .toList();
      shares.add(Sym.oneIf(Sym.apply("not", Sym.any(repeats))));
    }
    return new Sym.Term(Sym.INT, Sym.sum(shares));
  }

  /** Recognizes {@code {r \in S : \A set \in SUBSET S : Closed => r \in set}}. */
  private Optional<Sym> least(OpApplNode node, Scope scope) {
    if (!(node.getArgs()[0] instanceof OpApplNode all)
        || !Nodes.is(all, "$BoundedForall")
        || !Nodes.is(all.getBdedQuantBounds()[0], "SUBSET")) {
      return Optional.empty();
    }
    FormalParamNode set = onlyName(all);
    String sort = wholeSort(node.getBdedQuantBounds()[0], scope);
    List<SemanticNode> sides = Nodes.operands(all.getArgs()[0]);
    if (!Nodes.is(all.getArgs()[0], "=>")
        || !Nodes.is(sides.get(1), "\\in")
        || !Nodes.applies(Nodes.operands(sides.get(1)).get(0), onlyName(node))
        || !Nodes.applies(Nodes.operands(sides.get(1)).get(1), set)
        || !sort.equals(wholeSort(Nodes.operands(all.getBdedQuantBounds()[0]).get(0), scope))) {
      throw new OutsideFragment(
          node, "a least set is {r \\in S : \\A set \\in SUBSET S : Closed => r \\in set}");
    }
    // The member r is not in scope, so a Closed that mentions it is refused.
    return Optional.of(
        new Sym.Least(
            sort,
            has ->
                formula(sides.get(0), scope.with(set, unused -> new Sym.SetOf(sort, false, has)))));
  }

  private static FormalParamNode onlyName(OpApplNode node) {
    if (node.getBdedQuantSymbolLists().length != 1
        || node.getBdedQuantSymbolLists()[0].length != 1
        || node.isBdedQuantATuple()[0]) {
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
      case "\\union" -> Algebra.combine(node, part.apply(0), part.apply(1), "or");
      case "\\intersect" -> Algebra.combine(node, part.apply(0), part.apply(1), "and");
      case "\\" ->
          Algebra.combine(
              node,
              part.apply(0),
              part.apply(1),
              (left, right) -> Sym.apply("and", left, Sym.apply("not", right)));
      case "BOOLEAN" -> new Sym.SetOf(Sym.BOOL, true, element -> "true");
      case "$SetEnumerate" -> enumeration(node, scope);
      case "Nat" -> new Sym.SetOf(Sym.INT, false, element -> Sym.apply(">=", element, "0"));
      case "+", "-" -> arithmetic(node, Nodes.operator(node), Sym.INT, scope);
      case "<", ">" -> arithmetic(node, Nodes.operator(node), Sym.BOOL, scope);
      case "\\leq" -> arithmetic(node, "<=", Sym.BOOL, scope);
      case "\\geq" -> arithmetic(node, ">=", Sym.BOOL, scope);
      case "Cardinality" -> size(parts.get(0), scope);
      case "$SubsetOf" -> least(node, scope).orElseGet(() -> comprehension(node, scope));
      case "$FcnConstructor" -> comprehension(node, scope);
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
      case "\\subseteq" -> algebra.within(node, part.apply(0), part.apply(1));
      case "IsFiniteSet" -> {
        finite(parts.get(0), scope);
        yield "true";
      }
      default ->
          throw new OutsideFragment(node, Nodes.spelling(node) + " is outside the fragment here");
    };
  }

  private String isIn(Sym member, SemanticNode set, Scope scope) {
    List<SemanticNode> parts = Nodes.operands(set);
    if (Nodes.is(set, "SUBSET")) {
      return algebra.within(set, member, value(parts.get(0), scope));
    }
    if (Nodes.is(set, "$SetOfFcns")) {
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
    return Nodes.is(tuple, "$Tuple")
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
    boolean isUniversal = Nodes.is(node, "$BoundedForall");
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
    return Nodes.is(node, "$SubsetOf")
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
      throw new OutsideFragment(domain, "this must be a whole constant set");
    }
    return set.sort();
  }

  private Sym enumeration(OpApplNode node, Scope scope) {
    List<Sym> members = operandValues(node, scope);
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
      List<Sym> path = operandValues(Nodes.operands(change).get(0), scope);
      result = Algebra.except(node, result, path, value(Nodes.operands(change).get(1), scope));
    }
    return result;
  }
}
