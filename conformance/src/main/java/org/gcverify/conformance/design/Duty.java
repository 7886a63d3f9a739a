package org.gcverify.conformance.design;

import java.util.List;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Actor;

/**
 * Some steps of one thread, of which a fair run takes one unless they stop being possible. As in
 * TLA+, a step that changes nothing does not count.
 *
 * @param isStrong whether it is enough that they are possible again and again
 */
public record Duty(Actor thread, List<Action> steps, boolean isStrong) {}
