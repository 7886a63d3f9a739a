package org.gcverify.proofs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Random formulas over every operator of the fragment. The kinds are an element of S ('e'), a
 * subset ('s'), a function on it ('f'), a number ('n') and a proposition ('p').
 */
final class Formulas {
  private static final Map<Character, List<String>> FORMS =
      Map.of(
          'e',
          List.of("$f[$e]", "IF $p THEN $e ELSE $e", "Image($e)", "$e"),
          's',
          List.of(
              "$s \\cup $s",
              "$s \\cap $s",
              "$s \\ $s",
              "{$e, $e}",
              "{? \\in S : %$p}",
              "IF $p THEN {} ELSE $s",
              "[g EXCEPT ![$e] = $s][$e]"),
          'f',
          List.of(
              "[$f EXCEPT ![$e] = $e, ![$e] = $e]", "[? \\in S |-> %$e]", "IF $p THEN $f ELSE $f"),
          'n',
          List.of("$n + $n", "$n - $n", "IF $p THEN $n ELSE $n", "Cardinality({$e, $e, $e})"),
          'p',
          List.of(
              "$p /\\ $p",
              "$p \\/ $p",
              "$p => $p",
              "$p <=> $p",
              "~$p",
              "$e = $e",
              "$s # $s",
              "$f = $f",
              "$e \\in $s",
              "$e \\notin $s",
              "$s \\subseteq $s",
              "\\A ? \\in s : %$p",
              "\\E ? \\in S \\ $s : %$p",
              "$n < $n",
              "$n >= $n",
              "$n \\in Nat",
              "$f \\in [S -> $s]",
              "$s \\in SUBSET $s"));

  private final Random random;
  private final Map<Character, List<String>> leaves;
  private final List<String> bound = new ArrayList<>();

  Formulas(Random random, Map<Character, List<String>> leaves) {
    this.random = random;
    this.leaves = leaves;
  }

  String of(char kind, int depth) {
    List<String> forms = new ArrayList<>(requireNonNull((depth > 0 ? FORMS : leaves).get(kind)));
    if (kind == 'e' && depth <= 0) {
      forms.addAll(bound);
    }
    String form = forms.get(random.nextInt(forms.size()));
    String name = "v" + bound.size();
    StringBuilder text = new StringBuilder("(");
    // A hole is '$' and a kind. Those after '%', which binds a name, may use it.
    for (int at = 0; at < form.length(); at++) {
      switch (form.charAt(at)) {
        case '$' -> text.append(of(form.charAt(++at), depth - 1));
        case '?' -> text.append(name);
        case '%' -> bound.add(name);
        default -> text.append(form.charAt(at));
      }
    }
    bound.remove(name);
    return text + ")";
  }
}
