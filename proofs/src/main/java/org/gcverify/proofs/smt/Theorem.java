package org.gcverify.proofs.smt;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gcverify.tla.spec.Model;
import tla2sany.semantic.ModuleNode;

/**
 * A named theorem of a TLA+ module, as questions for a solver.
 *
 * @param method how it is proved, and of what, to end a sentence
 * @param axioms the lemmas that the proof uses, or what it assumes of the exponential
 * @param lemmas those that TLC must check too, if there are any
 * @param candidate what TLC can try if the induction fails; empty for a theorem about numbers
 * @param chances for each action, whether it can be taken under the invariant. Of one that cannot,
 *     the proof says nothing.
 */
public record Theorem(
    String name,
    String method,
    List<String> properties,
    List<String> axioms,
    Optional<Lemmas> lemmas,
    Optional<Candidate> candidate,
    List<Obligation> obligations,
    List<Obligation> chances) {
  /** The module's named theorems, but for those whose proofs are omitted: they are the axioms. */
  public static List<Theorem> allOf(ModuleNode module, Model modules) {
    return Stream.of(module.getTheorems())
        .filter(each -> !Nodes.isOmitted(each))
        .map(
            each ->
                module.getVariableDecls().length == 0
                    ? new Inequalities(module, each).theorem()
                    : new Induction(module, each, modules).theorem())
        .toList();
  }
}
