package org.gcverify.timing.tasks;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.SplittableRandom;
import java.util.function.ObjDoubleConsumer;
import org.gcverify.timing.Workload;
import org.jspecify.annotations.Nullable;

/**
 * Releases the tasks' jobs in a run, and gives the processor to the highest. It knows nothing of
 * the analysis, which it is there to test. A collector's run says when time passes without them.
 *
 * <ul>
 *   <li>The steady workload releases each task once a period, and a job allocates as it goes.
 *   <li>The bursty one is sometimes late with a release, and a job allocates first.
 *   <li>The adversary holds releases back, to make them all at a bad moment. Its jobs allocate last
 *       and first in turn, so that two allocations come together.
 * </ul>
 */
public final class Dispatcher {
  private static final int AMBUSHES = 12;
  private static final int STEADY_PARTS = 4;
  private static final int LEAST_PERIODS = 4;

  // A run waits for no period that is longer than so many of the collectors' patterns, or without
  // one, of the shortest periods. Such a task is released at the start, with all the others.
  private static final int PATTERNS = 25;
  private static final int SHORTEST_PERIODS = 500;

  /** A task, with its first job that is not done. */
  public final class Queue {
    private final Task task;
    private final Deque<Long> releases = new ArrayDeque<>();
    private long next;
    private boolean isHeld;
    private long jobs;
    private long worked;
    private double allocated;
    private long worst;

    private Queue(Task task) {
      this.task = task;
    }

    public Task task() {
      return task;
    }

    /** The bytes that the job must allocate before it works on. */
    public double due() {
      return target() - allocated;
    }

    private double target() {
      if (worked == task.work()) {
        return task.allocation();
      }
      if (workload == Workload.STEADY) {
        long parts = worked / part() + 1;
        return task.allocation() * parts / STEADY_PARTS;
      }
      return workload == Workload.ADVERSARIAL && jobs % 2 == 0 ? 0 : task.allocation();
    }

    private long part() {
      return workload == Workload.STEADY ? task.work() / STEADY_PARTS + 1 : task.work();
    }

    private void endIfDone() {
      if (worked == task.work() && due() == 0) {
        worst = Math.max(worst, now - releases.remove());
        jobs++;
        worked = 0;
        allocated = 0;
      }
    }
  }

  private final TaskSet tasks;
  private final Workload workload;
  private final List<Queue> queues;
  private final SplittableRandom random = new SplittableRandom(1);
  private final long longest;
  private final long patience;
  private long now;

  private int ambushes;
  private boolean isInAmbush;

  /** In an ambush, when all that are held could be released. Otherwise, when the next begins. */
  private long ambushAt;

  /** The adversary waits for a bad moment a few times as long as the collectors' pattern lasts. */
  Dispatcher(TaskSet tasks, Workload workload, long pattern) {
    this.tasks = tasks;
    this.workload = workload;
    this.queues = tasks.all().stream().map(Queue::new).toList();
    LongSummaryStatistics periods =
        tasks.all().stream().mapToLong(Task::period).summaryStatistics();
    double horizon =
        pattern > 0 ? (double) PATTERNS * pattern : (double) SHORTEST_PERIODS * periods.getMin();
    this.longest = (long) Math.min((double) periods.getMax(), horizon);
    this.patience = Math.max(longest, Math.min(Long.MAX_VALUE / 64, pattern) * 4);
    this.ambushes = workload == Workload.ADVERSARIAL ? 0 : AMBUSHES;
    pass(0);
  }

  public TaskSet tasks() {
    return tasks;
  }

  /** In picoseconds. */
  public long now() {
    return now;
  }

  /** Whether it has tried all that it means to. */
  public boolean hasRunEnough() {
    return ambushes == AMBUSHES && now >= ambushAt + LEAST_PERIODS * longest;
  }

  /** The highest task with a job. Among equals, it is the one that has waited longest. */
  public @Nullable Queue ready() {
    Queue best = null;
    for (Queue queue : queues) {
      if (!queue.releases.isEmpty()
          && (best == null
              || (queue.task.priority() == best.task.priority()
                  && queue.releases.element() < best.releases.element()))) {
        best = queue;
      }
    }
    return best;
  }

  /** At most so long, unless it is {@linkplain #tempt tempted}. */
  public long untilRelease() {
    long first = isInAmbush ? ambushAt + patience : Long.MAX_VALUE;
    for (Queue queue : queues) {
      first = queue.isHeld ? first : Math.min(first, queue.next);
    }
    return first - now;
  }

  /** Time passes in which no job gets on. */
  public void pass(long time) {
    now += time;
    if (isInAmbush && now >= ambushAt + patience) {
      spring();
    }
    for (Queue queue : queues) {
      long period = queue.task.period();
      while (!queue.isHeld && queue.next <= now) {
        queue.releases.add(queue.next);
        boolean isLate = workload == Workload.BURSTY && random.nextInt(8) == 0;
        queue.next += period + (isLate ? random.nextLong(period) : 0);
      }
    }
    if (!isInAmbush && ambushes < AMBUSHES && now >= ambushAt) {
      lieInWait();
    }
  }

  /** It may leave the lowest tasks running, so that one of those is in the way. */
  private void lieInWait() {
    isInAmbush = true;
    for (Queue queue : queues.subList(0, queues.size() - ambushes % queues.size())) {
      queue.isHeld = queue.task.period() <= longest;
      ambushAt = queue.isHeld ? Math.max(ambushAt, queue.next) : ambushAt;
    }
  }

  private void spring() {
    for (Queue queue : queues) {
      queue.next = queue.isHeld ? now : queue.next;
      queue.isHeld = false;
    }
    isInAmbush = false;
    ambushes++;
    ambushAt = now + longest;
  }

  /** Whether a {@linkplain #tempt temptation} could release jobs now. */
  public boolean isLyingInWait() {
    return isInAmbush && now >= ambushAt;
  }

  /** Says that a pause begins, which is a bad moment to be released. */
  public void tempt() {
    if (isLyingInWait() && random.nextBoolean()) {
      spring();
      pass(0);
    }
  }

  /** A job allocates some of what is due, and pays so much time for it. */
  public void allocate(Queue queue, double bytes, long payment) {
    queue.allocated =
        bytes < queue.due() ? Math.min(queue.target(), queue.allocated + bytes) : queue.target();
    pass(payment);
    queue.endIfDone();
  }

  /** A job with nothing due works, up to a release or an allocation. Returns for how long. */
  public long work(Queue queue, long most) {
    long ofPart =
        Math.min(queue.task.work() - queue.worked, queue.part() - queue.worked % queue.part());
    long time = Math.min(ofPart, Math.min(most, untilRelease()));
    queue.worked += time;
    pass(time);
    queue.endIfDone();
    return time;
  }

  /** The same, where an allocation takes no time. */
  public long work(Queue queue, long most, ObjDoubleConsumer<Task> heap) {
    allocateAllDue(queue, heap);
    long time = work(queue, most);
    if (queue.worked > 0) {
      allocateAllDue(queue, heap);
    }
    return time;
  }

  /** The tasks have the processor for some time. Returns how much of it they leave. */
  public long workFor(long time, ObjDoubleConsumer<Task> heap) {
    long idle = 0;
    for (long end = now + time; now < end; ) {
      Queue queue = ready();
      if (queue == null) {
        long slice = Math.min(end - now, untilRelease());
        idle += slice;
        pass(slice);
      } else {
        work(queue, end - now, heap);
      }
    }
    return idle;
  }

  private void allocateAllDue(Queue queue, ObjDoubleConsumer<Task> heap) {
    if (queue.due() > 0) {
      heap.accept(queue.task, queue.due());
      allocate(queue, queue.due(), 0);
    }
  }

  /** The longest that a job of a task has taken, or that one has been waiting. */
  long longestResponseOf(Task task) {
    return queues.stream()
        .filter(queue -> queue.task.equals(task))
        .mapToLong(
            queue ->
                Math.max(
                    queue.worst, queue.releases.isEmpty() ? 0 : now - queue.releases.element()))
        .sum();
  }
}
