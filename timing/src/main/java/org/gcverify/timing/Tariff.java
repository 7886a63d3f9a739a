package org.gcverify.timing;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Dimension;
import org.gcverify.common.settings.Setting;
import org.gcverify.common.settings.Settings;
import org.gcverify.timing.tasks.Interference;
import org.gcverify.timing.tasks.Task;
import org.gcverify.timing.tasks.TaskSet;

/**
 * What a collector charges a program that pays at each allocation. Nothing preempts a payment.
 *
 * @param work the most that is traced for each byte allocated
 * @param scans its passes over the stacks in a cycle
 * @param live what a cycle traces at least
 */
public record Tariff(Settings settings, TaskSet tasks, double work, int scans, double live)
    implements Interference {
  /** For a collector that begins each cycle at once, however little there is to trace. */
  public static final Setting LEAST_LIVE =
      Application.positive(
          "least-live-memory", Dimension.SIZE, "100kB", "for tasks, the least that is reachable");

  public Tariff(Settings settings, TaskSet tasks, double work, int scans) {
    this(settings, tasks, work, scans, leastTraced(settings, tasks));
  }

  private static double leastTraced(Settings settings, TaskSet tasks) {
    double most = settings.quantity("live-memory");
    return !tasks.isEmpty() && settings.has(LEAST_LIVE.name())
        ? Math.min(most, settings.quantity(LEAST_LIVE.name()))
        : most;
  }

  /** The time that the stacks can take while so many bytes are paid for. */
  private double onStacks(double bytes) {
    return (1 + Math.ceil(bytes * work / live)) * scans * Application.stackScan(settings);
  }

  /** The pause in which so many bytes are paid for at once. */
  double pause(double bytes) {
    return bytes * work / settings.quantity("trace-rate") + onStacks(bytes);
  }

  /** The bytes that the program can allocate at once, apart from its tasks. */
  double burst() {
    double burst = tasks.otherRate(settings) * settings.quantity("burst");
    if (burst == 0 && !tasks.isEmpty() && tasks.otherRate(settings) > 0) {
      throw new BadInput(
          settings.placeOf("burst"),
          "burst must be more than zero, for a task waits while background work pays for one");
    }
    return burst;
  }

  /** What is left of a window, after a lead of some bytes. */
  double utilization(double lead) {
    double window = settings.quantity("window");
    double rate = tasks.otherRate(settings);
    double secondsAByte = work / settings.quantity("trace-rate");
    // The tasks keep their pace, however much time the collector takes.
    double ahead = lead + tasks.lead() + tasks.allocationRate() * window;
    double paid = ahead + rate == 0 ? 0 : secondsAByte * ahead + onStacks(ahead + rate * window);
    return Math.max(0, (1 - paid / window) / (1 + secondsAByte * rate));
  }

  /** States that utilization, and judges any requirement by it. */
  public void requireUtilization(Assessment assessment) {
    double left = utilization(burst());
    double atOnce =
        tasks.all().stream().mapToDouble(Task::largestObject).reduce(burst(), Math::max);
    assessment.pauses(Application.stackScan(settings), pause(atOnce));
    if (tasks.isEmpty()) {
      assessment.bound(
          "steadyUtilization", "utilization without bursts", Dimension.SHARE, utilization(0));
    } else if (settings.has(LEAST_LIVE.name())) {
      assessment.judgedAt(
          Assessment.DEADLINES_MET, "at least " + Dimension.SIZE.show(live) + " reachable");
    }
    assessment.bound("utilization", "utilization", Dimension.SHARE, left);
    if (settings.has("utilization")) {
      assessment.require(
          Assessment.UTILIZATION_HOLDS,
          left >= settings.quantity("utilization"),
          () ->
              "Paying at allocation guarantees the program only "
                  + Dimension.SHARE.show(left)
                  + " of a window.");
    }
  }

  @Override
  public long paymentOf(Task task) {
    return timeFor(task.allocation());
  }

  private long timeFor(double bytes) {
    return bytes == 0 ? 0 : Task.picoseconds(pause(bytes));
  }

  @Override
  public Optional<Blocking> blockingOf(Task task) {
    Stream<Blocking> ofTasks =
        tasks.that(lower -> lower.priority() < task.priority()).all().stream()
            .map(
                lower ->
                    new Blocking(
                        "the collector, for " + lower.title(), timeFor(lower.largestObject())));
    Blocking ofBackground = new Blocking("the collector, for background work", timeFor(burst()));
    return Stream.concat(ofTasks, Stream.of(ofBackground))
        .max(Comparator.comparing(Blocking::time));
  }
}
