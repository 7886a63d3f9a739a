package org.gcverify.proofs.smt;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One question for a solver.
 *
 * @param step "Init", an action's name, or "Invariant" for what the invariant must imply
 * @param clause what must then hold; for a check that the hypotheses can be met, "possible"
 * @param script SMT-LIB that must be unsatisfiable; for such a check, satisfiable
 */
public record Obligation(String step, String clause, String script, List<String> sorts) {
  static final String POSSIBLE = "possible";

  public boolean mustBeSatisfiable() {
    return clause.equals(POSSIBLE);
  }

  /**
   * The script, with at most so many elements in each sort. A model of that is a model of the
   * script.
   */
  public String within(int elements) {
    String bounded = script.replace("(set-logic UFLIA)", "");
    for (String sort : sorts) {
      String members =
          IntStream.range(0, sizeOf(sort, elements))
              .mapToObj(index -> "(" + sort + "." + index + ")")
              .collect(Collectors.joining(" "));
      bounded =
          bounded.replace(
              "(declare-sort " + sort + " 0)",
              "(declare-datatypes ((%s 0)) ((%s)))".formatted(sort, members));
    }
    return bounded;
  }

  /** Faults need several objects more often than several fields, threads or slots. */
  private static int sizeOf(String sort, int elements) {
    return List.of("TheField", "TheThread", "TheSlot").contains(sort)
        ? Math.max(1, elements - 3)
        : elements;
  }
}
