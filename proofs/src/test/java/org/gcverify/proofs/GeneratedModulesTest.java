package org.gcverify.proofs;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.z3.BoolExpr;
import com.microsoft.z3.Context;
import com.microsoft.z3.Params;
import com.microsoft.z3.Solver;
import com.microsoft.z3.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gcverify.proofs.smt.Obligation;
import org.gcverify.proofs.smt.Theorem;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds the prover against TLC on claims about one state. They are built from the sizes and least
 * sets of several modules, whose names clash with each other's, with variables and with the
 * translator's own.
 */
class GeneratedModulesTest {
  private static final int CLAIMS = 24;
  private static final List<String> CLASHING =
      List.of("Reach", "possible", "n", "Typed", "Stuttering", "x0", "member", "TheS");

  private static final String BASE =
      """
      CONSTANTS S, a, b, c
      ASSUME a \\in S /\\ b \\in S /\\ c \\in S /\\ S = {a, b, c} /\\ a # b /\\ a # c /\\ b # c
      VARIABLES s, f, g
      Image(e) == f[e]
      Closed(t, roots, edges) == roots \\subseteq t /\\ \\A e \\in t : edges[e] \\in t
      """;

  /** Its operators only look like the standard ones. */
  private static final String IMPOSTOR =
      """
      EXTENDS Base
      LOCAL Cardinality(t) == IF a \\in t THEN 7 ELSE 0
      LOCAL Nat == {b}
      LOCAL i + j == i
      NotASize == Cardinality(s) + 1
      NotNat == Nat
      """;

  private static final String STATE =
      """
      EXTENDS Left, Right, Impostor, Naturals, FiniteSets
      VARIABLE n
      Typed == s \\subseteq S /\\ f \\in [S -> S] /\\ g \\in [S -> SUBSET S] /\\ n \\in Nat
      Now == s = {b, c} /\\ f = [e \\in S |-> IF e = c THEN a ELSE b] /\\ g = [e \\in S |-> {e, a}] /\\ n = 2
      vars == <<s, f, g, n>>
      Step == n' = 0 /\\ UNCHANGED <<s, f, g>>
      """;

  private static final Map<Character, List<String>> PLAIN =
      Map.of(
          'e', List.of("a", "b", "c"),
          's', List.of("s", "S", "g[b]", "{c}"),
          'f', List.of("f"),
          'n', List.of("1", "2"),
          'p', List.of("TRUE", "FALSE"));

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void whatIsPossibleIsWhatTlcFindsTrueAndNoOtherLemmaIsDerived(int seed) {
    Map<String, String> modules = modules(new Random(seed));
    String output =
        Texts.tlc(modules, "INIT Now NEXT Show CONSTANTS a = a b = b c = c S = {a, b, c}");
    List<Integer> truths =
        claims().filter(index -> output.contains("<<" + index + ", TRUE>>")).boxed().toList();
    List<Theorem> assuming = Texts.parse("Assuming", modules);
    List<Obligation> lemmas = Texts.parse("Deriving", modules).get(0).obligations();

    assertThat(output).contains("No error has been found");
    assertThat(truths).hasSizeBetween(CLAIMS / 4, CLAIMS * 3 / 4);
    assertThat(claims().filter(index -> isPossible(assuming.get(index).obligations().get(0))))
        .isEqualTo(truths);
    assertThat(claims().filter(index -> isDerived(lemmas.get(index))))
        .isSubsetOf(truths)
        .hasSizeGreaterThan(truths.size() / 2);
  }

  private static boolean isPossible(Obligation obligation) {
    return Prover.settle(obligation).discharges(obligation);
  }

  /** With little effort, because Z3 would spend it all on each false lemma. */
  private static boolean isDerived(Obligation lemma) {
    try (Context z3 = new Context()) {
      Solver solver = Prover.solver(z3, Prover.EFFORT);
      solver.add(Prover.parse(z3, lemma.script()).toArray(BoolExpr[]::new));
      Params limits = z3.mkParams();
      limits.add("rlimit", 200_000);
      solver.setParameters(limits);
      return solver.check() == Status.UNSATISFIABLE;
    }
  }

  private static Map<String, String> modules(Random random) {
    List<String> names = new ArrayList<>(CLASHING);
    Collections.shuffle(names, random);
    Map<Character, List<String>> leaves = new HashMap<>(PLAIN);
    leaves.put('s', List.of("s", "NotNat", "LeftSet", "RightSet", "LeftSets[b]", "RightSets[c]"));
    leaves.put(
        'n', List.of("n", "NotASize", "LeftSize", "RightSize", "LeftSizes[a]", "RightSizes[c]"));
    Formulas formulas = new Formulas(random, leaves);
    List<String> relations =
        List.of("'n' = 'n'", "'n' < 'n'", "'s' \\subseteq 's'", "'s' = 's'", "'p'");
    String claims =
        each(
            index -> {
              String form = relations.get(index % relations.size());
              char kind = form.charAt(1);
              int depth = kind == 'p' ? 2 : index % 2;
              return "F%d == %s\n"
                  .formatted(
                      index,
                      form.replaceAll("'.'", "%s")
                          .formatted(formulas.of(kind, depth), formulas.of(kind, 0)));
            });
    String spec = "Typed /\\ Now /\\ %s /\\ [][Step /\\ Typed']_vars";
    Map<String, String> bodies =
        Map.of(
            "Base",
            BASE,
            "Impostor",
            IMPOSTOR,
            "Left",
            library("Left", names, random),
            "Right",
            library("Right", names, random),
            "State",
            STATE + claims,
            "MC",
            "EXTENDS State, TLC\nShow == n = 2 /\\ Step"
                + each(index -> " /\\ PrintT(<<%1$d, F%1$d>>)".formatted(index)),
            "Assuming",
            "EXTENDS State\n"
                + each(
                    index ->
                        "Spec%1$d == %2$s\nTHEOREM T%1$d == Spec%1$d => []TRUE\n"
                            .formatted(index, spec.formatted("F" + index))),
            "Deriving",
            "EXTENDS State\n"
                + each(index -> "LEMMA L%1$d == Now => F%1$d OMITTED\n".formatted(index))
                + "Spec == %s\nTHEOREM T == Spec => []TRUE".formatted(spec.formatted("TRUE")));
    Map<String, String> modules = new HashMap<>();
    bodies.forEach(
        (name, body) -> modules.put(name, "---- MODULE " + name + " ----\n" + body + "\n===="));
    return modules;
  }

  /** Both libraries use the same names, for different things. */
  private static String library(String module, List<String> names, Random random) {
    Formulas plain = new Formulas(random, PLAIN);
    return """
    EXTENDS Base
    LOCAL INSTANCE Naturals
    LOCAL INSTANCE FiniteSets
    LOCAL %2$s(roots, edges) == {r \\in S : \\A t \\in SUBSET S : Closed(t, roots, edges) => r \\in t}
    LOCAL %3$s == %2$s(%7$s, %8$s)
    LOCAL %4$s == [e \\in S |-> %2$s({e}, %9$s)]
    LOCAL %5$s == Cardinality(%10$s)
    LOCAL %6$s == [e \\in S |-> Cardinality(%4$s[e] \\cup %11$s)]
    %1$sSet == %3$s
    %1$sSets == %4$s
    %1$sSize == %5$s
    %1$sSizes == %6$s
    """
        .formatted(
            module,
            names.get(0),
            names.get(1),
            names.get(2),
            names.get(3),
            names.get(4),
            plain.of('s', 1),
            plain.of('f', 1),
            plain.of('f', 1),
            plain.of('s', 1),
            plain.of('s', 1));
  }

  private static IntStream claims() {
    return IntStream.range(0, CLAIMS);
  }

  private static String each(IntFunction<String> text) {
    return claims().mapToObj(text).collect(Collectors.joining());
  }
}
