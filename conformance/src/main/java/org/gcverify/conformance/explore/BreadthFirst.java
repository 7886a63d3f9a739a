package org.gcverify.conformance.explore;

import java.util.List;
import java.util.Optional;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Ticker;
import org.jspecify.annotations.Nullable;

/**
 * One breadth-first search.
 *
 * <p>Workers expand slices of the frontier side by side, and each adds its results once all earlier
 * slices are in. States thus get the numbers that one worker would give them: the counts of a
 * complete search and the counterexample, which is a shortest one, do not depend on the number of
 * workers.
 */
final class BreadthFirst {
  static final String OUT_OF_TIME = "The time limit was reached.";

  private static final int SLICE = 4096;

  /** Some states of one level, and how many were stored when it was handed out. */
  private record Slice(int from, int to, int stored) {}

  private final int mostStates;
  private final Limits limits;
  private final Ticker ticker;
  private final Tally tally = new Tally();
  private @Nullable String cutOff;
  private int sliceLength = 1;
  private int levelEnd = 1;
  private int handedOut;
  private int done;
  private boolean isOver;

  BreadthFirst(int mostStates, Limits limits) {
    this.mostStates = mostStates;
    this.limits = limits;
    this.ticker = new Ticker(limits);
  }

  /** The workers share one store, which holds the first state. */
  Tally run(List<? extends Worker> workers) {
    stopAtLimit();
    try (Crew crew = new Crew(workers.size())) {
      crew.together(worker -> work(workers.get(worker), workers.size()));
    } catch (OutOfMemoryError exhausted) {
      // Their buffers make room for the verdict.
      workers.clear();
      cutOff = Crew.OUT_OF_MEMORY;
    }
    return tally;
  }

  /** Why the search stopped short, if it did. */
  Optional<String> cutOff() {
    return Optional.ofNullable(cutOff);
  }

  private void work(Worker worker, int workers) throws InterruptedException {
    try {
      for (Slice slice = nextSlice(); slice != null; slice = nextSlice()) {
        worker.expand(slice.from(), slice.to(), slice.stored());
        if (awaitTurn(slice)) {
          // The others read the store meanwhile, and need no lock for that.
          worker.storeSuccessors();
          finish(slice, worker, workers);
        }
      }
    } finally {
      end();
    }
  }

  private synchronized @Nullable Slice nextSlice() throws InterruptedException {
    while (!isOver && handedOut == levelEnd) {
      wait();
    }
    if (isOver) {
      return null;
    }
    int from = handedOut;
    handedOut = Math.min(levelEnd, from + sliceLength);
    return new Slice(from, handedOut, tally.states);
  }

  private synchronized boolean awaitTurn(Slice slice) throws InterruptedException {
    while (!isOver && done != slice.from()) {
      wait();
    }
    return !isOver;
  }

  private synchronized void finish(Slice slice, Worker worker, int workers) {
    worker.report(tally);
    done = slice.to();
    isOver |= tally.decisive != StateStore.ABSENT || done == tally.states;
    if (done == levelEnd && tally.decisive == StateStore.ABSENT) {
      tally.depthCovered++;
      levelEnd = tally.states;
      sliceLength = Math.min(SLICE, (levelEnd - done + workers - 1) / workers);
    }
    stopAtLimit();
    ticker.tick(
        "explorer: %,d states, %,d queued, depth %d",
        tally.states, tally.states - done, tally.depthCovered + 1);
    notifyAll();
  }

  private void stopAtLimit() {
    if (!isOver && (limits.expired() || tally.states > mostStates)) {
      isOver = true;
      cutOff = tally.states > mostStates ? "The limit of states was reached." : OUT_OF_TIME;
    }
  }

  private synchronized void end() {
    isOver = true;
    notifyAll();
  }
}
