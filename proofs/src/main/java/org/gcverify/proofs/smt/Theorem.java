package org.gcverify.proofs.smt;

import java.util.List;
import java.util.stream.Stream;
import tla2sany.semantic.ModuleNode;

/** A named theorem of a TLA+ module, as questions for a solver. */
public sealed interface Theorem permits Induction, Inequalities {
  /** The module's named theorems, but for those whose proofs are omitted: they are the axioms. */
  static List<Theorem> allOf(ModuleNode module) {
    return Stream.of(module.getTheorems())
        .filter(each -> !Nodes.isOmitted(each))
        .<Theorem>map(
            each ->
                module.getVariableDecls().length == 0
                    ? new Inequalities(module, each)
                    : new Induction(module, each))
        .toList();
  }

  String name();

  /** How it is proved, and of what, to end a sentence. */
  String method();

  List<String> properties();

  /** The lemmas that are taken on trust. */
  List<String> axioms();

  List<Obligation> obligations();

  /**
   * For each action, whether it can be taken under the invariant. Of one that cannot, the proof
   * says nothing.
   */
  List<Obligation> chances();
}
