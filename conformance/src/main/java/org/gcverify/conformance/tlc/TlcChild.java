package org.gcverify.conformance.tlc;

/**
 * Runs TLC, with progress more often than its own once a minute.
 *
 * <p>This one class file is copied beside whichever TLC is to run, so it has no nested class and
 * reaches TLC by reflection.
 */
public final class TlcChild {
  /** Starts a line of standard error that has the counts of states found and states queued. */
  static final String PROGRESS = "gcverify-progress ";

  private static final long POLL_MILLIS = 500;

  private TlcChild() {}

  public static void main(String[] arguments) throws ReflectiveOperationException {
    Thread reporter = new Thread(TlcChild::reportProgress);
    reporter.setDaemon(true);
    reporter.start();
    Class.forName("tlc2.TLC").getMethod("main", String[].class).invoke(null, (Object) arguments);
  }

  private static void reportProgress() {
    try {
      while (true) {
        Thread.sleep(POLL_MILLIS);
        Object checker = Class.forName("tlc2.TLCGlobals").getField("mainChecker").get(null);
        if (checker != null) {
          Object found = checker.getClass().getMethod("getDistinctStatesGenerated").invoke(checker);
          Object queued = checker.getClass().getMethod("getStateQueueSize").invoke(checker);
          System.err.println(PROGRESS + found + " " + queued);
        }
      }
    } catch (ReflectiveOperationException | InterruptedException unavailable) {
      System.err.println("This TLC gives no progress: " + unavailable);
    }
  }
}
