package org.gcverify.timing.tasks;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;

/** Searches tick by tick. Any task may be released once its period is up. The first is highest. */
record EveryRelease(String pattern, int length, Task[] tasks) {
  /** The ages are those of its jobs that are not done, the oldest first. */
  private record Queue(long untilRelease, List<Integer> ages, long worked) {}

  private record State(int tick, List<Queue> queues) {}

  List<Long> longestResponses() {
    long[] longest = new long[tasks.length];
    List<Queue> idle = LongStream.of(longest).mapToObj(each -> new Queue(0, List.of(), 0)).toList();
    Deque<State> frontier = new ArrayDeque<>(List.of(new State(0, idle)));
    Set<State> seen = new HashSet<>(frontier);
    while (!frontier.isEmpty()) {
      State state = frontier.remove();
      for (int released = 0; released < 1 << tasks.length; released++) {
        State next = after(state, released, longest);
        if (seen.add(next)) {
          frontier.add(next);
        }
      }
    }
    return LongStream.of(longest).boxed().toList();
  }

  private State after(State state, int released, long[] longest) {
    boolean isTaken = pattern.charAt(state.tick / length) == 'R';
    List<Queue> queues = new ArrayList<>();
    for (int index = 0; index < tasks.length; index++) {
      Queue queue = state.queues.get(index);
      List<Integer> ages = new ArrayList<>(queue.ages);
      long untilRelease = queue.untilRelease;
      if (untilRelease == 0 && (released >> index & 1) == 1) {
        ages.add(0);
        untilRelease = tasks[index].period();
      }
      ages.replaceAll(age -> age + 1);
      long worked = queue.worked + (isTaken || ages.isEmpty() ? 0 : 1);
      isTaken |= !ages.isEmpty();
      if (worked == tasks[index].work()) {
        longest[index] = Math.max(longest[index], ages.remove(0));
        worked = 0;
      }
      queues.add(new Queue(Math.max(0, untilRelease - 1), ages, worked));
    }
    return new State((state.tick + 1) % (pattern.length() * length), queues);
  }
}
