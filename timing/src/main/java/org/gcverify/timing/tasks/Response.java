package org.gcverify.timing.tasks;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A task's worst response time, by the analysis of Joseph and Pandya. It follows every job of a
 * busy period, after Lehoczky, so a deadline may be longer than a period. That period begins with a
 * pause, with the longest blocking, and with a release of each task that is not lower.
 */
public final class Response {
  private static final int MOST_ROUNDS = 2_000_000;
  private static final double ROUNDING = 1e-12;

  final Task task;

  /** The others of its priority or above, and then itself. */
  final List<Task> level = new ArrayList<>();

  final Interference interference;
  final Quanta quanta;

  // The worst case: the quantum with which its busy period begins, and which job of that it is.
  int start;
  long job;

  private final long[] costs;
  private final long blocking;
  private long worst;
  private int rounds;
  private boolean isBounded;

  Response(Task task, TaskSet tasks, Interference interference) {
    this.task = task;
    this.interference = interference;
    this.quanta = interference.quantaAbove(task);
    Stream.concat(
            tasks
                .that(each -> each.priority() >= task.priority() && !each.equals(task))
                .all()
                .stream(),
            Stream.of(task))
        .forEach(level::add);
    this.costs = level.stream().mapToLong(this::costOf).toArray();
    this.blocking = interference.blockingOf(task).map(Interference.Blocking::time).orElse(0L);
    this.isBounded = demand() <= quanta.share() + ROUNDING;
    try {
      for (int first : quanta.worstStarts()) {
        follow(first);
      }
    } catch (ArithmeticException endless) {
      isBounded = false;
    }
  }

  private long costOf(Task each) {
    return each.work() + Math.min(Long.MAX_VALUE / 2, interference.paymentOf(each));
  }

  /** The share of the processor that it needs with the tasks above it, and with their payments. */
  double demand() {
    return level.stream().mapToDouble(each -> (double) costOf(each) / each.period()).sum();
  }

  /** Where there is no bound, it goes only as far as the first miss. */
  private void follow(int first) {
    long end = 1;
    for (long index = 0; index == 0 || end > index * task.period(); index++) {
      long release = Math.multiplyExact(index, task.period());
      long earlier = 0;
      while (end != earlier) {
        earlier = end;
        end = quanta.timeFor(first, workBy(end, index + 1));
        if (end - release > worst) {
          worst = end - release;
          start = first;
          job = index;
        }
        isBounded &= ++rounds < MOST_ROUNDS;
        if (!isBounded && (worst > task.deadline() || rounds >= MOST_ROUNDS)) {
          return;
        }
      }
    }
  }

  /** What must be done before so many of its jobs are, if that takes some time. */
  private long workBy(long time, long jobs) {
    long work = blocking;
    for (int index = 0; index < costs.length; index++) {
      long released = index + 1 == costs.length ? jobs : (time - 1) / level.get(index).period() + 1;
      work = Math.addExact(work, Math.multiplyExact(released, costs[index]));
    }
    return work;
  }

  /** False also if its busy period is too long to follow. */
  boolean isBounded() {
    return isBounded;
  }

  /** In picoseconds, if it is bounded. */
  long time() {
    return worst;
  }

  boolean meetsDeadline() {
    return isBounded && worst <= task.deadline();
  }
}
