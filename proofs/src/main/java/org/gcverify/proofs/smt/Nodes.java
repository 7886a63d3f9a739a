package org.gcverify.proofs.smt;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.gcverify.tla.spec.Model;
import org.gcverify.tla.spec.ShippedModules;
import tla2sany.semantic.ASTConstants;
import tla2sany.semantic.LeafProofNode;
import tla2sany.semantic.ModuleNode;
import tla2sany.semantic.NumeralNode;
import tla2sany.semantic.OpApplNode;
import tla2sany.semantic.OpDeclNode;
import tla2sany.semantic.OpDefNode;
import tla2sany.semantic.SemanticNode;
import tla2sany.semantic.SymbolNode;
import tla2sany.semantic.TheoremNode;
import tla2sany.st.Location;

/**
 * Questions about SANY's nodes. Only TLA+'s own operators are known by name. What a module declares
 * or defines is known by its node, since two such things can have one name.
 */
final class Nodes {
  private Nodes() {}

  /**
   * The built-in or standard operator that a node applies; empty for any other node. A bulleted
   * list counts as its infix form.
   */
  static String operator(SemanticNode node) {
    if (!(node instanceof OpApplNode application)
        || !(application.getOperator() instanceof OpDefNode defined)
        || isOwn(defined)) {
      return "";
    }
    String name = defined.getName().toString();
    return switch (name) {
      case "$ConjList" -> "\\land";
      case "$DisjList" -> "\\lor";
      default -> name.substring(name.lastIndexOf('!') + 1);
    };
  }

  static boolean is(SemanticNode node, String operator) {
    return operator(node).equals(operator);
  }

  /** The name that a node applies, as it is written. For messages only. */
  static String spelling(SemanticNode node) {
    return node instanceof OpApplNode application
        ? application.getOperator().getName().toString().replace("$", "")
        : "this";
  }

  /** What to call a formula: its name, or else its line. */
  static String label(SemanticNode node) {
    return operator(node).isEmpty() && spelling(node).matches("[\\w!]+")
        ? spelling(node)
        : "line " + node.getLocation().beginLine();
  }

  /** A formula as it is written, at its own column. SANY counts a tab up to the next eighth. */
  static String text(SemanticNode node, Model modules) {
    Location at = node.getLocation();
    String text =
        Objects.requireNonNull(modules.modules().get(at.source()))
            .text()
            .lines()
            .limit(at.endLine())
            .skip(at.beginLine() - 1)
            .map(Nodes::withoutTabs)
            .collect(Collectors.joining("\n"));
    return " ".repeat(at.beginColumn() - 1)
        + StringUtils.substring(
            text, at.beginColumn() - 1, text.lastIndexOf('\n') + 1 + at.endColumn());
  }

  private static String withoutTabs(String line) {
    int tab = line.indexOf('\t');
    return tab < 0 ? line : withoutTabs(line.replaceFirst("\t", " ".repeat(8 - tab % 8)));
  }

  static String digits(NumeralNode number) {
    return number.useVal() ? Integer.toString(number.val()) : number.bigVal().toString();
  }

  static List<SemanticNode> operands(SemanticNode node) {
    return node instanceof OpApplNode application ? List.of(application.getArgs()) : List.of();
  }

  static boolean applies(SemanticNode node, SymbolNode symbol) {
    return node instanceof OpApplNode application && application.getOperator().equals(symbol);
  }

  /** The constant or variable that a node is. */
  static Optional<OpDeclNode> declared(SemanticNode node) {
    return node instanceof OpApplNode application
            && application.getOperator() instanceof OpDeclNode declared
            && declared.getArity() == 0
        ? Optional.of(declared)
        : Optional.empty();
  }

  /** The definition that a node applies, if it is neither built in nor standard. */
  static Optional<OpDefNode> definition(SemanticNode node) {
    return node instanceof OpApplNode application
            && application.getOperator() instanceof OpDefNode defined
            && isOwn(defined)
        ? Optional.of(defined)
        : Optional.empty();
  }

  /** The bodies in the standard modules are placeholders, also when an instance renames them. */
  private static boolean isOwn(OpDefNode defined) {
    return defined.getKind() == ASTConstants.UserDefinedOpKind
        && !ShippedModules.STANDARD.contains(defined.getBody().getLocation().source());
  }

  /** The body of the name that a node is; otherwise the node. */
  static SemanticNode unfolded(SemanticNode node) {
    return definition(node)
        .filter(each -> each.getArity() == 0 && !each.getInRecursive())
        .<SemanticNode>map(OpDefNode::getBody)
        .orElse(node);
  }

  /** A formula's conjuncts. Names are not unfolded. */
  static List<SemanticNode> conjuncts(SemanticNode node) {
    return is(node, "\\land")
        ? operands(node).stream().flatMap(each -> conjuncts(each).stream()).toList()
        : List.of(node);
  }

  /** The conjuncts of all that a module assumes. */
  static List<SemanticNode> assumptions(ModuleNode module) {
    return Stream.of(module.getAssumptions())
        .flatMap(each -> conjuncts(each.getAssume()).stream())
        .toList();
  }

  static boolean isOmitted(TheoremNode theorem) {
    return theorem.getProof() instanceof LeafProofNode proof && proof.getOmitted();
  }

  static String nameOf(TheoremNode theorem) {
    if (theorem.getName() == null) {
      throw new OutsideFragment(theorem, "a theorem needs a name, as in THEOREM Safe == ...");
    }
    return theorem.getName().toString();
  }
}
