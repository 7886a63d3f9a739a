package org.gcverify.conformance.explore;

import java.util.List;
import java.util.Optional;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Ticker;
import org.jspecify.annotations.Nullable;

/**
 * One breadth-first search.
 *
 * <p>Workers expand slices of the frontier side by side, and their results are then added in slice
 * order. States thus get the numbers that one worker would give them: the counts of a complete
 * search and the counterexample, which is a shortest one, do not depend on the number of workers.
 */
final class BreadthFirst {
  private static final int SLICE = 4096;

  private final int mostStates;
  private final Limits limits;
  private final Tally tally = new Tally();
  private @Nullable String cutOff;

  BreadthFirst(int mostStates, Limits limits) {
    this.mostStates = mostStates;
    this.limits = limits;
  }

  /** The workers share one store, which holds the first state. */
  Tally run(List<Worker> workers) {
    try (Crew crew = new Crew(workers.size())) {
      if (!search(crew, workers)) {
        cutOff =
            tally.states > mostStates
                ? "The limit of states was reached."
                : "The time limit was reached.";
      }
    } catch (OutOfMemoryError exhausted) {
      // Their buffers make room for the verdict.
      workers.clear();
      cutOff = "Memory ran out; the JVM's -Xmx option gives it more.";
    }
    return tally;
  }

  /** Why the search stopped short, if it did. */
  Optional<String> cutOff() {
    return Optional.ofNullable(cutOff);
  }

  /** Returns false if a limit was reached. */
  private boolean search(Crew crew, List<Worker> workers) {
    Ticker ticker = new Ticker(limits);
    int done = 0;
    while (done < tally.states) {
      for (int levelEnd = tally.states; done < levelEnd; ) {
        if (limits.expired() || tally.states > mostStates) {
          return false;
        }
        int end = Math.min(levelEnd, done + SLICE * workers.size());
        expand(crew, workers, done, end);
        for (Worker worker : workers) {
          worker.commit(tally);
          if (tally.decisive != StateStore.ABSENT) {
            return true;
          }
        }
        done = end;
        ticker.tick(
            "explorer: %,d states, %,d queued, depth %d",
            tally.states, tally.states - done, tally.depthCovered + 1);
      }
      tally.depthCovered++;
    }
    return true;
  }

  private static void expand(Crew crew, List<Worker> workers, int from, int to) {
    int share = (to - from + workers.size() - 1) / workers.size();
    crew.together(
        worker -> {
          int start = Math.min(to, from + worker * share);
          workers.get(worker).expand(start, Math.min(to, start + share));
        });
  }
}
