package org.gcverify.proofs.smt;

import java.util.Map;
import java.util.Set;

/**
 * A module with those that it imports.
 *
 * @param texts by name, without the standard modules
 */
public record Modules(String root, Map<String, String> texts) {
  /** These always come from TLC's jar, so their names say what they mean. */
  public static final Set<String> STANDARD =
      Set.of("Naturals", "Integers", "Reals", "Sequences", "FiniteSets", "Bags", "TLC");
}
