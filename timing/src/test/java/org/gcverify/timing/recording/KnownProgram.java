package org.gcverify.timing.recording;

/**
 * Keeps 200 MB alive, and allocates 100 MB a second. The resources beside it are its runs on JDK
 * 17, with -Xms500m -Xmx500m, -Xlog:gc*:file=NAME.log, and a recording of just the events that are
 * read.
 */
final class KnownProgram {
  static final double LIVE = 200e6;
  static final double RATE = 100e6;

  private static final int OBJECT = 1000;
  private static final int HEADER = 16;
  private static final double SECONDS = 20;

  private static volatile Object latest;

  private KnownProgram() {}

  public static void main(String[] arguments) throws InterruptedException {
    byte[][] kept = new byte[(int) (LIVE / OBJECT)][];
    long start = System.nanoTime();
    int made = 0;
    for (double now = 0; now < SECONDS; now = (System.nanoTime() - start) / 1e9) {
      for (; made < now * RATE / OBJECT; made++) {
        latest = new byte[OBJECT - HEADER];
        if (made < kept.length) {
          kept[made] = (byte[]) latest;
        }
      }
      Thread.sleep(1);
    }
    latest = kept;
  }
}
