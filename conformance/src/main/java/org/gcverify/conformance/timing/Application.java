package org.gcverify.conformance.timing;

import java.util.stream.Stream;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.design.Settings;
import org.gcverify.conformance.input.Dimension;
import org.jspecify.annotations.Nullable;

/**
 * The settings that describe an application and a machine. The defaults are those of Bacon et al.,
 * 3.4, where they give one.
 */
public final class Application {
  static final Setting ALLOCATION_RATE =
      positive("allocation-rate", Dimension.RATE, "20MB/s", "allocation in the program's own time");
  static final Setting BURST =
      quantity("burst", Dimension.TIME, "10ms", "how far allocation can run ahead of its rate");
  static final Setting LIVE_MEMORY =
      positive("live-memory", Dimension.SIZE, "100MB", "the most that is reachable");
  static final Setting TRACE_RATE =
      positive("trace-rate", Dimension.RATE, "150MB/s", "the collector's speed of marking");
  static final Setting SWEEP_RATE =
      positive("sweep-rate", Dimension.RATE, "600MB/s", "its speed of sweeping");
  static final Setting WINDOW =
      positive("window", Dimension.TIME, "10ms", "the period over which utilization counts");
  static final Setting HEAP =
      positive("heap", Dimension.SIZE, null, "the memory that the heap may have");

  private Application() {}

  /** Whether a design gives any such figure, and so asks for its timing to be judged. */
  public static boolean isStatedIn(Design design) {
    return Stream.concat(Stream.of(design.settings()), design.parts().stream())
        .anyMatch(Settings::hasGivenQuantity);
  }

  static Setting utilization(@Nullable String fallback) {
    return new Setting(
        "utilization",
        "timing: the share of each window that the program needs",
        new Setting.Quantity(Dimension.SHARE, false, false),
        fallback);
  }

  static Setting positive(String name, Dimension unit, @Nullable String fallback, String meaning) {
    return new Setting(
        name, "timing: " + meaning, new Setting.Quantity(unit, false, true), fallback);
  }

  static Setting quantity(String name, Dimension unit, @Nullable String fallback, String meaning) {
    return new Setting(
        name, "timing: " + meaning, new Setting.Quantity(unit, true, true), fallback);
  }
}
