package org.gcverify.conformance.tlc;

import java.io.IOException;
import java.io.OutputStream;

/**
 * The main class of TLC's JVM. It adds two things that TLC lacks: progress more often than once a
 * minute, and an end when gcverify is killed.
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
    inBackground(TlcChild::haltWithParent);
    inBackground(TlcChild::reportProgress);
    Class.forName("tlc2.TLC").getMethod("main", String[].class).invoke(null, (Object) arguments);
  }

  private static void inBackground(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
  }

  /** The parent never writes to this pipe, which closes however the parent ends. */
  private static void haltWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException closed) {
      System.err.println(closed);
    }
    Runtime.getRuntime().halt(1);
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
