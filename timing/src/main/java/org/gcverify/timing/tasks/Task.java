package org.gcverify.timing.tasks;

import java.util.List;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Dimension;
import org.gcverify.common.settings.Setting;
import org.gcverify.common.settings.Settings;
import org.gcverify.timing.Application;

/**
 * A sporadic task, whose jobs are released at least a period apart. Times are whole picoseconds,
 * since a job that ends just at a release must not seem to end after it.
 *
 * @param allocation the bytes of one job
 * @param largestObject the most of those that it allocates at once
 * @param heaplet empty if the collector has one heap
 */
public record Task(
    String name,
    long period,
    long deadline,
    long work,
    int priority,
    double allocation,
    double largestObject,
    String heaplet) {
  public static final int HIGHEST_PRIORITY = 1000;

  private static final double PICOSECONDS = 1e12;
  private static final double HOUR = 3600;
  private static final Setting.Domain NAME = new Setting.Text(32);

  /** Those that a task has under every collector. */
  public static final List<Setting> SETTINGS =
      List.of(
          new Setting("name", "what the task is called", NAME, null),
          Application.positive("period", Dimension.TIME, null, "the least time between releases"),
          Application.positive(
              "deadline", Dimension.TIME, null, "from each release; by default, the period"),
          Application.positive(
              "work", Dimension.TIME, null, "its worst execution time, without collection"),
          new Setting(
              "priority",
              "timing: higher runs first",
              new Setting.Range(1, HIGHEST_PRIORITY),
              null),
          Application.quantity("allocation", Dimension.SIZE, "0B", "in one period"),
          Application.positive(
              "largest-object",
              Dimension.SIZE,
              null,
              "the most that it allocates at once; by default, its whole allocation"));

  public static final Setting HEAPLET =
      new Setting("heaplet", "timing: the heaplet in which it allocates", NAME, null);

  static Task of(Settings given) {
    for (String needed : List.of("period", "work", "priority")) {
      if (!given.has(needed)) {
        throw new BadInput(
            given.placeOf(needed),
            "task " + BadInput.quote(given.text("name")) + " has no " + needed);
      }
    }
    double allocation = given.quantity("allocation");
    return new Task(
        given.text("name"),
        time(given, "period"),
        time(given, given.has("deadline") ? "deadline" : "period"),
        time(given, "work"),
        given.number("priority"),
        allocation,
        given.has("largest-object")
            ? Math.min(allocation, given.quantity("largest-object"))
            : allocation,
        given.has("heaplet") ? given.text("heaplet") : "");
  }

  /** A setting that the tasks' schedule rests on, in picoseconds. */
  public static long time(Settings given, String name) {
    if (given.quantity(name) > HOUR) {
      throw new BadInput(given.placeOf(name), "with tasks, " + name + " is at most an hour");
    }
    return picoseconds(given.quantity(name));
  }

  public static long picoseconds(double seconds) {
    return Math.round(seconds * PICOSECONDS);
  }

  public static double seconds(long picoseconds) {
    return picoseconds / PICOSECONDS;
  }

  /** In a sentence or a table. */
  public String title() {
    return "task " + BadInput.quote(name);
  }

  /** Its share of the processor, without collection. */
  public double load() {
    return (double) work / period;
  }

  /** In bytes for each second of the clock. */
  public double allocationRate() {
    return allocation / seconds(period);
  }

  /**
   * The jobs by which it can be ahead of its rate, in any stretch of time, if it meets its
   * deadline. One may be as late as that allows, and the next may do everything at once.
   */
  public double jobsAhead() {
    return 1 + (double) deadline / period;
  }
}
