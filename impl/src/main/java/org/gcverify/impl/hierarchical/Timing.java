package org.gcverify.impl.hierarchical;

/** When a thread is released, and whom it preempts (3.7). */
public final class Timing {
  private final String schedule;
  private final int priority;

  /**
   * Refuses values that make no sense.
   *
   * @param schedule 'R' for each quantum in which it is released and '-' for each other, repeated
   *     for ever; empty if it can be released at any time
   * @param priority higher preempts lower; 0 if it is not known
   */
  public Timing(String schedule, int priority) {
    for (int quantum = 0; quantum < schedule.length(); quantum++) {
      if (schedule.charAt(quantum) != 'R' && schedule.charAt(quantum) != '-') {
        throw new IllegalArgumentException(
            "a schedule has only 'R' (run) and '-' (yield), such as \"--R-\"; quantum "
                + (quantum + 1)
                + " is '"
                + Character.toString(schedule.codePointAt(quantum))
                + "'");
      }
    }
    if (priority < 0) {
      throw new IllegalArgumentException("a priority cannot be negative");
    }
    this.schedule = schedule;
    this.priority = priority;
  }

  public String schedule() {
    return schedule;
  }

  public int priority() {
    return priority;
  }

  public boolean isSporadic() {
    return schedule.isEmpty();
  }

  /** Whether its schedule releases it in a quantum. */
  public boolean isReleasedIn(long quantum) {
    return !isSporadic() && schedule.charAt((int) (quantum % schedule.length())) == 'R';
  }

  public boolean outranks(Timing other) {
    return other.priority != 0 && priority > other.priority;
  }
}
