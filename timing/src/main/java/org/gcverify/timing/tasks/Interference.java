package org.gcverify.timing.tasks;

import java.util.Optional;

/** The three ways in which collection delays a task. By default there is none. */
public interface Interference {
  /** A step of lower priority that cannot be cut short, with whose it is. */
  record Blocking(String cause, long time) {}

  /** Those of the collectors that the task cannot preempt. */
  default Quanta quantaAbove(Task task) {
    return Quanta.NONE;
  }

  /** The longest, which may have begun just before a release. */
  default Optional<Blocking> blockingOf(Task task) {
    return Optional.empty();
  }

  /**
   * The collector's work for the allocations of one job, in picoseconds, at the task's priority.
   */
  default long paymentOf(Task task) {
    return 0;
  }
}
