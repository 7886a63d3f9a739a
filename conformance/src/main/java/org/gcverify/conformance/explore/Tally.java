package org.gcverify.conformance.explore;

import org.gcverify.common.result.Figure;
import org.gcverify.common.result.Outcome;

/** How far a search has come, and what it has found. */
final class Tally {
  int states = 1;
  long transitions;

  /** Every state within so many steps has been judged. */
  int depthCovered = -1;

  /** The first state that violates a property of the gravest kind. */
  int decisive = StateStore.ABSENT;

  /** The first state that violates any other property. */
  int lesser = StateStore.ABSENT;

  /** Whether some state was left unexpanded, because its heap no longer matched the shadow. */
  boolean lostTrack;

  /** Whether the decisive state is one in which a step throws. */
  boolean threw;

  /** Whether it has cleared the fields of any garbage. */
  boolean forgot;

  /** Whether the search stopped because a step needed a field that it had cleared. */
  boolean forgotTooMuch;

  /** Takes in what was found in the next slice. */
  void add(Tally found) {
    transitions += found.transitions;
    decisive = found.decisive;
    lesser = lesser == StateStore.ABSENT ? found.lesser : lesser;
    lostTrack |= found.lostTrack;
    threw = found.threw;
    forgot |= found.forgot;
    forgotTooMuch = found.forgotTooMuch;
  }

  int violating() {
    return decisive != StateStore.ABSENT ? decisive : lesser;
  }

  Outcome describe(Outcome outcome) {
    return outcome
        .with(Figure.DISTINCT_STATES, states)
        .with(Figure.TRANSITIONS, transitions)
        .with(Figure.DEPTH, Math.max(0, depthCovered));
  }
}
