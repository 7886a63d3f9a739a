package org.gcverify.timing;

import org.gcverify.common.input.Dimension;
import org.gcverify.common.settings.Setting;
import org.gcverify.common.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * The settings that describe an application and a machine. The defaults are those of Bacon et al.,
 * 3.4, where they give one.
 */
public final class Application {
  public static final Setting ALLOCATION_RATE =
      positive("allocation-rate", Dimension.RATE, "20MB/s", "allocation in the program's own time");
  public static final Setting BURST =
      quantity("burst", Dimension.TIME, "10ms", "how far allocation can run ahead of its rate");
  public static final Setting LIVE_MEMORY =
      positive("live-memory", Dimension.SIZE, "100MB", "the most that is reachable");
  public static final Setting TRACE_RATE =
      positive("trace-rate", Dimension.RATE, "150MB/s", "the collector's speed of marking");
  public static final Setting SWEEP_RATE =
      positive("sweep-rate", Dimension.RATE, "600MB/s", "its speed of sweeping");
  public static final Setting WINDOW =
      positive("window", Dimension.TIME, "10ms", "the period over which utilization counts");
  public static final Setting HEAP =
      positive("heap", Dimension.SIZE, null, "the memory that the heap may have");

  public static final Setting THREADS =
      positive("threads", Dimension.NUMBER, "1", "the program's threads");
  public static final Setting STACK_DEPTH =
      positive("stack-depth", Dimension.NUMBER, "100", "words of 8 bytes on each one's stack");

  private static final int WORD = 8;

  private Application() {}

  /** The time of one pass over all stacks, to scan them or to fix them. Nothing preempts it. */
  public static double stackScan(Settings settings) {
    return settings.quantity("threads")
        * settings.quantity("stack-depth")
        * WORD
        / settings.quantity("trace-rate");
  }

  /** The bytes of tracing that a run charges for a step on one field or register. */
  public static double wordOf(double objectSize) {
    return Math.min(WORD, objectSize / WORD);
  }

  public static Setting utilization(@Nullable String fallback) {
    return new Setting(
        "utilization",
        "timing: the share of each window that the program needs",
        new Setting.Quantity(Dimension.SHARE, false, false),
        fallback);
  }

  public static Setting positive(
      String name, Dimension unit, @Nullable String fallback, String meaning) {
    return new Setting(
        name, "timing: " + meaning, new Setting.Quantity(unit, false, true), fallback);
  }

  public static Setting quantity(
      String name, Dimension unit, @Nullable String fallback, String meaning) {
    return new Setting(
        name, "timing: " + meaning, new Setting.Quantity(unit, true, true), fallback);
  }
}
