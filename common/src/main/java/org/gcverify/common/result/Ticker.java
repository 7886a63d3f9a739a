package org.gcverify.common.result;

import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** Passes on a line of progress at most every few seconds. */
public final class Ticker {
  private static final long INTERVAL = TimeUnit.SECONDS.toNanos(3);

  private final Limits limits;
  private long last = System.nanoTime();

  public Ticker(Limits limits) {
    this.limits = limits;
  }

  public void tick(String format, Object... arguments) {
    if (System.nanoTime() - last >= INTERVAL) {
      last = System.nanoTime();
      limits.progress().accept(String.format(Locale.ROOT, format, arguments));
    }
  }
}
