package org.gcverify.conformance.jpf;

import org.gcverify.conformance.harness.Events;

/**
 * A thread has the processor.
 *
 * @param choice which step it takes, if it begins one
 * @param isWhole whether it keeps the processor to the end of the step, or for one critical section
 */
record Move(int thread, int choice, boolean isWhole) {
  static Move of(long event) {
    return new Move(Events.thread(event), Events.choice(event), false);
  }
}
