package org.gcverify.proofs.smt;

import java.util.List;
import java.util.Map;

/**
 * What a module declares, as symbols of SMT-LIB.
 *
 * @param sets the name of each sort in the module
 * @param words each string of the module, by its symbol
 */
public record Signature(
    Map<String, String> sets,
    Map<String, String> words,
    List<Shape> constants,
    List<Shape> variables) {}
