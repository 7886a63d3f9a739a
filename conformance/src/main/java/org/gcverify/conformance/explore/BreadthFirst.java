package org.gcverify.conformance.explore;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Ticker;
import org.gcverify.conformance.judge.Thrown;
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
    ExecutorService pool = Executors.newFixedThreadPool(workers.size());
    try {
      if (!search(pool, workers)) {
        cutOff =
            tally.states > mostStates
                ? "The limit of states was reached."
                : "The time limit was reached.";
      }
    } catch (OutOfMemoryError exhausted) {
      // Their buffers make room for the verdict.
      workers.clear();
      cutOff = "Memory ran out; the JVM's -Xmx option gives it more.";
    } finally {
      pool.shutdownNow();
    }
    return tally;
  }

  /** Why the search stopped short, if it did. */
  Optional<String> cutOff() {
    return Optional.ofNullable(cutOff);
  }

  /** Returns false if a limit was reached. */
  private boolean search(ExecutorService pool, List<Worker> workers) {
    Ticker ticker = new Ticker(limits);
    int done = 0;
    while (done < tally.states) {
      for (int levelEnd = tally.states; done < levelEnd; ) {
        if (limits.expired() || tally.states > mostStates) {
          return false;
        }
        int end = Math.min(levelEnd, done + SLICE * workers.size());
        expand(pool, workers, done, end);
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

  private static void expand(ExecutorService pool, List<Worker> workers, int from, int to) {
    int share = (to - from + workers.size() - 1) / workers.size();
    List<Callable<Object>> slices = new ArrayList<>();
    for (Worker worker : workers) {
      int start = Math.min(to, from + slices.size() * share);
      slices.add(Executors.callable(() -> worker.expand(start, Math.min(to, start + share))));
    }
    try {
      for (Future<Object> slice : pool.invokeAll(slices)) {
        slice.get();
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the search was interrupted", interrupted);
    } catch (ExecutionException failed) {
      Throwable cause = Thrown.ofStep(requireNonNull(failed.getCause()));
      throw new IllegalStateException("a state could not be judged: " + cause, cause);
    }
  }
}
