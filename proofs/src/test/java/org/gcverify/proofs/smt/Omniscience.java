package org.gcverify.proofs.smt;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import tla2sany.semantic.FormalParamNode;
import tla2sany.semantic.LetInNode;
import tla2sany.semantic.LevelNode;
import tla2sany.semantic.OpApplNode;
import tla2sany.semantic.SemanticNode;
import tla2sany.semantic.SymbolNode;

/**
 * Finds where a protocol's step depends on what no collector knows: a least set, history, or the
 * fields of objects that the step does not name. With such a guard a theorem assumes its claim.
 */
public final class Omniscience {
  private static final Set<String> FIELDS = Set.of("field", "holds");
  private static final Set<String> HISTORY = Set.of("name", "fixedField", "fixedStack");

  /** A step may rewrite any fields, and mark or count what they hold. That frees nothing. */
  private static final Set<String> MAY_FOLLOW_ALL_FIELDS =
      Set.of("field", "holds", "marked", "pending", "count", "toBeFreed");

  /** The statements of the theorems assume the first. The second only picks a name. */
  private static final Set<String> EXEMPT = Set.of("WeakFieldsAreSettled", "IsUnused");

  /** What a name stands for: an argument, or else a variable that may range over many values. */
  private record Binding(SemanticNode argument, Map<SymbolNode, Binding> scope, boolean ranges) {}

  private final Set<String> changed = new HashSet<>();
  private boolean hasLeastSet;
  private boolean readsHistory;
  private boolean readsAllFields;

  private Omniscience() {}

  /** The places of the conjuncts at fault in a next-state relation. */
  public static List<String> in(SemanticNode next) {
    List<String> faults = new ArrayList<>();
    split(next, Map.of(), faults);
    return faults.stream().distinct().toList();
  }

  private static void split(
      SemanticNode node, Map<SymbolNode, Binding> scope, List<String> faults) {
    boolean isAction = ((LevelNode) node).getLevel() > 1;
    if (node instanceof LetInNode let) {
      split(let.getBody(), scope, faults);
    } else if (isAction && Nodes.definition(node).isPresent()) {
      split(Nodes.definition(node).orElseThrow().getBody(), called(node, scope), faults);
    } else if (Nodes.is(node, "\\land")
        || (isAction
            && Set.of("\\lor", "$BoundedExists", "$IfThenElse").contains(Nodes.operator(node)))) {
      Nodes.operands(node).forEach(part -> split(part, bound(node, scope, false), faults));
    } else if (!Nodes.is(node, "UNCHANGED")) {
      Omniscience conjunct = new Omniscience();
      conjunct.visit(node, scope, true, false);
      // An equation settles its left side alone.
      if (Nodes.is(node, "=") && Nodes.is(Nodes.operands(node).get(0), "'")) {
        conjunct.changed.clear();
        conjunct.visit(Nodes.operands(node).get(0), scope, false, false);
      }
      if (conjunct.isAtFault()) {
        faults.add(node.getLocation().source() + ":" + node.getLocation().beginLine());
      }
    }
  }

  private boolean isAtFault() {
    boolean setsHistory = !changed.isEmpty() && HISTORY.containsAll(changed);
    return hasLeastSet
        || (readsHistory && !setsHistory)
        || (readsAllFields && (changed.isEmpty() || !MAY_FOLLOW_ALL_FIELDS.containsAll(changed)));
  }

  private static Map<SymbolNode, Binding> called(SemanticNode use, Map<SymbolNode, Binding> scope) {
    Map<SymbolNode, Binding> inner = new HashMap<>(scope);
    FormalParamNode[] parameters = Nodes.definition(use).orElseThrow().getParams();
    for (int index = 0; index < parameters.length; index++) {
      inner.put(parameters[index], new Binding(Nodes.operands(use).get(index), scope, false));
    }
    return inner;
  }

  private static Map<SymbolNode, Binding> bound(
      SemanticNode node, Map<SymbolNode, Binding> scope, boolean ranges) {
    Map<SymbolNode, Binding> inner = new HashMap<>(scope);
    FormalParamNode[][] groups = ((OpApplNode) node).getBdedQuantSymbolLists();
    for (int group = 0; groups != null && group < groups.length; group++) {
      List.of(groups[group]).forEach(name -> inner.put(name, new Binding(null, scope, ranges)));
    }
    return inner;
  }

  /** Returns whether its value depends on a variable that ranges. */
  private boolean visit(
      SemanticNode node, Map<SymbolNode, Binding> scope, boolean isAsserted, boolean primed) {
    if (node instanceof LetInNode let) {
      return visit(let.getBody(), scope, isAsserted, primed);
    }
    if (!(node instanceof OpApplNode application) || EXEMPT.contains(Nodes.spelling(node))) {
      return false;
    }
    Binding binding = scope.get(application.getOperator());
    if (binding != null) {
      return binding.argument() == null
          ? binding.ranges()
          : visit(binding.argument(), binding.scope(), isAsserted, primed);
    }
    if (Nodes.declared(node).isPresent()) {
      readsAllFields |= FIELDS.contains(Nodes.spelling(node));
      note(application, primed);
      return false;
    }
    if (Nodes.definition(node).isPresent()) {
      return visit(
          Nodes.definition(node).orElseThrow().getBody(), called(node, scope), isAsserted, primed);
    }
    List<SemanticNode> parts = Nodes.operands(node);
    if (Nodes.is(node, "$FcnApply") && FIELDS.contains(Nodes.spelling(parts.get(0)))) {
      boolean ranges = visit(parts.get(1), scope, false, primed);
      readsAllFields |= ranges;
      note((OpApplNode) parts.get(0), primed);
      return ranges;
    }
    return visitParts(application, scope, isAsserted, primed || Nodes.is(node, "'"));
  }

  private void note(OpApplNode name, boolean primed) {
    readsHistory |= HISTORY.contains(Nodes.spelling(name));
    if (primed && name.getLevel() > 0) {
      changed.add(Nodes.spelling(name));
    }
  }

  /** To assert that some place has a value is to pick that place, as a load does. */
  private boolean visitParts(
      OpApplNode node, Map<SymbolNode, Binding> scope, boolean isAsserted, boolean primed) {
    String operator = Nodes.operator(node);
    boolean ranges = false;
    for (SemanticNode range :
        node.getBdedQuantBounds() == null ? new SemanticNode[0] : node.getBdedQuantBounds()) {
      hasLeastSet |= Nodes.is(range, "SUBSET");
      ranges |= visit(range, scope, false, primed);
    }
    boolean picks = operator.equals("$BoundedExists") && isAsserted;
    boolean staysAsserted = picks || Set.of("\\land", "\\lor").contains(operator);
    for (SemanticNode part : Nodes.operands(node)) {
      ranges |= visit(part, bound(node, scope, !picks), staysAsserted && isAsserted, primed);
    }
    return ranges;
  }
}
