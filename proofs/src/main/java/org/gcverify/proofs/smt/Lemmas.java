package org.gcverify.proofs.smt;

import java.util.List;
import org.gcverify.tla.spec.Model;

/**
 * A module's lemmas whose proofs are omitted, with all that it takes to try them on an instance.
 *
 * @param ofStates the names of those about one state
 * @param typedStates its models are the instances, each with one state of the right types
 */
public record Lemmas(
    Model modules,
    List<String> ofStates,
    List<String> ofSteps,
    Obligation typedStates,
    Signature signature) {}
