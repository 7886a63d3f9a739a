package org.gcverify.proofs.smt;

import java.util.List;
import java.util.Map;
import org.gcverify.tla.spec.Model;

/**
 * A theorem's spec and its claims as TLA+ text, with all that it takes to run them on an instance.
 * Each text keeps its column, on which a bulleted list depends.
 *
 * @param initial the conjuncts of the initial predicate, with the types last
 * @param step the conjuncts of a step
 * @param claims each clause of the invariant and each property, by its label
 */
public record Candidate(
    Model modules,
    Signature signature,
    List<String> initial,
    List<String> step,
    Map<String, String> claims) {}
