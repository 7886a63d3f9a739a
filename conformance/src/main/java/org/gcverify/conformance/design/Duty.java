package org.gcverify.conformance.design;

import java.util.List;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Actor;

/**
 * Some steps of one thread, of which a fair run takes one unless they stop being possible.
 *
 * @param isStrong whether it is enough that they are possible again and again
 */
public record Duty(Actor thread, List<Action> steps, boolean isStrong) {
  public boolean isDue() {
    return steps.stream().anyMatch(step -> step.first() != Action.NONE);
  }
}
