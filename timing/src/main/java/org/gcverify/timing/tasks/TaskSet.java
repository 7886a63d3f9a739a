package org.gcverify.timing.tasks;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.settings.Settings;

/** Some tasks, in falling order of priority. There may be none. */
public record TaskSet(List<Task> all) {
  public static final TaskSet NONE = new TaskSet(List.of());

  private static final int MOST = 64;

  public static TaskSet of(List<Settings> given) {
    if (given.size() > MOST) {
      throw new BadInput(
          given.get(MOST).placeOf("name"), "a design has at most " + MOST + " tasks");
    }
    return new TaskSet(
        given.stream()
            .map(Task::of)
            .sorted(Comparator.comparing(Task::priority).reversed())
            .toList());
  }

  /** An object is live when it is made. */
  public static void requireObjectsWithin(List<Settings> given, double live) {
    for (Settings each : given) {
      Task task = Task.of(each);
      if (task.largestObject() > live) {
        throw new BadInput(
            each.placeOfAny("largest-object", "allocation"),
            task.title() + " may allocate more than live-memory at once; check its largest-object");
      }
    }
  }

  public boolean isEmpty() {
    return all.isEmpty();
  }

  public TaskSet that(Predicate<Task> test) {
    return new TaskSet(all.stream().filter(test).toList());
  }

  /** The share of the processor that they need. */
  public double load() {
    return all.stream().mapToDouble(Task::load).sum();
  }

  /** The seconds by which their work can be ahead of that. */
  public double workAhead() {
    return all.stream().mapToDouble(task -> task.jobsAhead() * Task.seconds(task.work())).sum();
  }

  /** In bytes for each second of the clock. */
  public double allocationRate() {
    return all.stream().mapToDouble(Task::allocationRate).sum();
  }

  /** The bytes by which they can be ahead of that. */
  public double lead() {
    return all.stream().mapToDouble(task -> task.jobsAhead() * task.allocation()).sum();
  }

  /**
   * The rate at which the rest of a program allocates, in its own time. Beside tasks that is
   * background work, of which there is none unless its rate is given.
   */
  public double otherRate(Settings settings) {
    return isEmpty() || settings.isGiven("allocation-rate")
        ? settings.quantity("allocation-rate")
        : 0;
  }
}
