package org.gcverify.conformance.harness;

/** What the {@link Harness} reports, each as one number. */
public final class Events {
  /** A thread begins a step. */
  public static final int TURN = 0;

  /** A thread in an open barrier has the processor for one more critical section. */
  public static final int SECTION = 1;

  /**
   * A step is over. The rest of the number is a hash of the state before, the step and the state
   * after.
   */
  public static final int EDGE = 2;

  private static final int KIND_BITS = 2;
  private static final int THREAD_BITS = 8;

  private Events() {}

  static long turn(int thread, int choice) {
    return ((long) choice << THREAD_BITS | thread) << KIND_BITS | TURN;
  }

  static long section(int thread) {
    return (long) thread << KIND_BITS | SECTION;
  }

  /** Hashes a state and a step from it. */
  public static long departure(long fingerprint, int thread, int choice) {
    return (fingerprint + turn(thread, choice)) * 0xBF58476D1CE4E5B9L;
  }

  public static long edge(long departure, long fingerprint) {
    return (departure + fingerprint) << KIND_BITS | EDGE;
  }

  public static int kind(long event) {
    return (int) event & ((1 << KIND_BITS) - 1);
  }

  public static int thread(long event) {
    return (int) (event >>> KIND_BITS) & ((1 << THREAD_BITS) - 1);
  }

  public static int choice(long event) {
    return (int) (event >>> (KIND_BITS + THREAD_BITS));
  }
}
