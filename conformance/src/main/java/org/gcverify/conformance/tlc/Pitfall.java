package org.gcverify.conformance.tlc;

import java.util.Map;
import org.gcverify.conformance.input.Place;

/**
 * A way in which TLC can pass a false property. The numbers are issues of tlaplus/tlaplus.
 *
 * <p>One that newer releases have mended has a probe: a spec whose invariant is false, and which
 * only a mended TLC refutes.
 */
public enum Pitfall {
  STALE_ARGUMENT(
      798,
      "TLC could keep a stale value of this expression, so it runs without its cache, and recursion"
          + " may be very slow",
      "Name the variables here, not a parameter that stands for them",
      """
      Pick(a, b) == a \\in {1, 2} /\\ y = b
      Pair(a) == Pick(a, <<a>>)
      Init == Pair(x)
      Inv == y # <<2>>
      """),
  EXCEPT_IGNORED(
      1145,
      "this EXCEPT may apply to a function that TLC has not evaluated yet, and is then lost if the"
          + " result is used as a sequence",
      "Put TLCEval around the function",
      """
      Init == x = 0 /\\ y = Tail([[i \\in 1..2 |-> x] EXCEPT ![2] = 1])[1]
      Inv == y = 0
      """),
  EXCEPT_SHARED(
      1302,
      "this EXCEPT may follow another on a function that TLC has not evaluated yet, and can then"
          + " give a wrong value",
      "Put TLCEval around the function",
      """
      Init == /\\ x = [[s \\in SUBSET {1} |-> 0] EXCEPT ![{}] = [s \\in {{1}} |-> 0]]
              /\\ y = [x EXCEPT ![{1}] = 1]
      Inv == {} \\notin DOMAIN y
      """),
  ENABLED_IN_INSTANCE(
      725,
      "under an INSTANCE that renames variables, this ENABLED or fairness condition can read the"
          + " wrong primed variable",
      "State it outside the instantiated module",
      """
      ---- MODULE Inner ----
      VARIABLES u, x
      Can == ENABLED (u' = 0 /\\ x' = 1 /\\ SelectSeq(<<1>>, LAMBDA e : e = u') = <<>>)
      ====
      I == INSTANCE Inner WITH u <- x, x <- y
      Init == x = 0 /\\ y = 0
      Inv == ~I!Can
      """),
  OUTER_CONSTANT(
      0,
      "TLC evaluates this definition once, with the model's constants, and keeps that value in an"
          + " INSTANCE that substitutes others",
      "Give the definition a parameter",
      ""),
  RANDOM_DRAW(
      0,
      "TLC draws at random here, and searches only what it happens to draw",
      "Use \\E to have every choice searched",
      "");

  private final int issue;
  private final String danger;
  private final String remedy;
  private final String probe;

  Pitfall(int issue, String danger, String remedy, String probe) {
    this.issue = issue;
    this.danger = danger;
    this.remedy = remedy;
    this.probe = probe;
  }

  boolean canBeMended() {
    return !probe.isEmpty();
  }

  String warningAt(Place place) {
    return canBeMended()
        ? "%s: %s (TLC's bug %d). %s, or name a TLC that has the fix with --tlc."
            .formatted(place, danger, issue, remedy)
        : "%s: %s. %s.".formatted(place, danger, remedy);
  }

  Model probe() {
    String module =
        "---- MODULE Probe ----\nEXTENDS Naturals, Sequences\nVARIABLES x, y\n"
            + probe
            + "Next == UNCHANGED <<x, y>>\n====\n";
    return new Model(
        "Probe",
        Map.of("Probe", new Source(module, Place.NOWHERE)),
        new Source("INIT Init NEXT Next INVARIANT Inv", Place.NOWHERE));
  }
}
