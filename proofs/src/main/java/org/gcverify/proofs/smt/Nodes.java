package org.gcverify.proofs.smt;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import tla2sany.semantic.ASTConstants;
import tla2sany.semantic.LeafProofNode;
import tla2sany.semantic.OpApplNode;
import tla2sany.semantic.OpDefNode;
import tla2sany.semantic.SemanticNode;
import tla2sany.semantic.TheoremNode;

/** Questions about SANY's nodes. */
final class Nodes {
  private Nodes() {}

  /**
   * The operator's name; empty if the node applies none. A bulleted list counts as its infix form.
   */
  static String operator(SemanticNode node) {
    String name =
        node instanceof OpApplNode application
            ? application.getOperator().getName().toString()
            : "";
    return switch (name) {
      case "$ConjList" -> "\\land";
      case "$DisjList" -> "\\lor";
      default -> name;
    };
  }

  static List<SemanticNode> operands(SemanticNode node) {
    return node instanceof OpApplNode application ? List.of(application.getArgs()) : List.of();
  }

  /** The definition that a node applies, if it is a module's and not built in. */
  static Optional<OpDefNode> definition(SemanticNode node) {
    return node instanceof OpApplNode application
            && application.getOperator() instanceof OpDefNode defined
            && defined.getKind() == ASTConstants.UserDefinedOpKind
        ? Optional.of(defined)
        : Optional.empty();
  }

  /** The body of the name that a node is; otherwise the node. */
  static SemanticNode unfolded(SemanticNode node) {
    return definition(node)
        .filter(each -> each.getArity() == 0)
        .<SemanticNode>map(OpDefNode::getBody)
        .orElse(node);
  }

  /** A formula's conjuncts. Names are not unfolded. */
  static List<SemanticNode> conjuncts(SemanticNode node) {
    return operator(node).equals("\\land")
        ? operands(node).stream().flatMap(each -> conjuncts(each).stream()).toList()
        : List.of(node);
  }

  /**
   * Whether a definition is from one of TLA+'s standard modules, whose bodies are only
   * placeholders.
   */
  static boolean isStandard(OpDefNode defined) {
    return Set.of("Naturals", "Integers", "Reals", "Sequences", "FiniteSets", "Bags", "TLC")
        .contains(defined.getOriginallyDefinedInModuleNode().getName().toString());
  }

  /**
   * Whether a node is {@code Reach(...)} or {@code Cardinality(...)}, or a function that gives one.
   */
  static boolean isBeyondFirstOrder(SemanticNode node) {
    return operator(node).equals("$FcnConstructor")
        ? isBeyondFirstOrder(operands(node).get(0))
        : Set.of("Reach", "Cardinality").contains(operator(node));
  }

  static boolean isOmitted(TheoremNode theorem) {
    return theorem.getProof() instanceof LeafProofNode proof && proof.getOmitted();
  }

  static String nameOf(TheoremNode theorem) {
    if (theorem.getName() == null) {
      throw new OutsideFragment(theorem, "a theorem needs a name");
    }
    return theorem.getName().toString();
  }
}
