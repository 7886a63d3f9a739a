package org.gcverify.conformance.explore;

import java.util.List;
import org.gcverify.common.result.Limits;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.judge.Subject;

/** The size of a model, which the Java counts some hundred times faster than TLC. */
public final class Sizes {
  private Sizes() {}

  public static boolean hasMoreStates(Design model, int most, Limits limits) {
    StateSpace space = new StateSpace(new Subject(model, List.of()));
    StateStore store = space.store();
    for (int next = 0; next < store.size() && store.size() <= most && !limits.expired(); next++) {
      space.enter(next);
      space.forEachStep(
          (action, operand) -> {
            long[] successor = space.packIfWritten();
            if (successor != null) {
              store.add(successor, 0, StateStore.ABSENT);
            }
          });
    }
    return store.size() > most;
  }
}
