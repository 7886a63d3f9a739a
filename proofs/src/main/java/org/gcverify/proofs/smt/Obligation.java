package org.gcverify.proofs.smt;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One question for a solver.
 *
 * @param step "Lemma", "Init", an action's name, or "Invariant" for what the invariant must imply
 * @param clause what must then hold; for a check that the hypotheses can be met, "possible"
 * @param script SMT-LIB that must be unsatisfiable; for such a check, satisfiable
 * @param meanings what the script leaves unknown, but a model of such a check must respect
 */
public record Obligation(
    String step,
    String clause,
    boolean mustBeSatisfiable,
    String script,
    List<String> sorts,
    List<Meaning> meanings) {
  static final String POSSIBLE = "possible";

  /** A definition that is first-order once the elements of a sort are listed. */
  public record Meaning(String sort, Function<List<String>, String> over) {}

  /** The script with so many elements in each sort. A model of that is a model of the script. */
  public String within(Map<String, Integer> sizes) {
    String bounded = script.replace("(set-logic UFLIA)", "");
    for (String sort : sorts) {
      String members = "(" + String.join(") (", elements(sort, sizes)) + ")";
      bounded =
          bounded.replace(
              "(declare-sort " + sort + " 0)",
              "(declare-datatypes ((%s 0)) ((%s)))".formatted(sort, members));
    }
    return bounded
        + assertions(
            meanings.stream()
                .map(each -> each.over().apply(elements(each.sort(), sizes)))
                .toList());
  }

  /** Of the Booleans, or of a sort in {@link #within}. */
  public static List<String> elements(String sort, Map<String, Integer> sizes) {
    return sort.equals(Sym.BOOL)
        ? List.of("false", "true")
        : IntStream.range(0, sizes.getOrDefault(sort, 0))
            .mapToObj(index -> sort + "." + index)
            .toList();
  }

  public static String assertions(List<String> facts) {
    return facts.stream().map(fact -> "(assert " + fact + ")\n").collect(Collectors.joining());
  }
}
