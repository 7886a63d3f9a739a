package org.gcverify.explorer.symbolic;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import java.util.stream.IntStream;
import org.gcverify.explorer.liveness.Fairness;

/**
 * A liveness property: each of up to 64 things, once it is pending, ends in every fair run.
 *
 * @param tests a thing is pending if each of these {@linkplain Footprint#observe observes} its bit
 * @param successions the ways in which a thing lives on as another
 */
public record Promise(IntList tests, List<Succession> successions, Fairness fairness) {
  /** Whether some tests all observe a bit. */
  public record Sign(IntList tests, int bit, boolean isSet) {}

  /** Any step from a state with some signs to one with others makes one thing the heir of one. */
  public record Succession(int thing, int heir, List<Sign> before, List<Sign> after) {}

  /** Whether it is about things that stay put, and has the same fairness for so many actions. */
  boolean isLemmaFor(Promise other, int actions) {
    return successions.isEmpty()
        && fairness.strongConditions() == other.fairness.strongConditions()
        && fairness.countsIdleSteps() == other.fairness.countsIdleSteps()
        && IntStream.range(0, actions)
            .allMatch(each -> fairness.conditionsOf(each) == other.fairness.conditionsOf(each));
  }
}
