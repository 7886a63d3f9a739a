package org.gcverify.conformance.explore;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Ticker;
import org.jspecify.annotations.Nullable;

/**
 * One breadth-first search.
 *
 * <p>Workers expand slices of the frontier side by side, and the results of each are added once all
 * earlier slices are in. One that is early leaves its slice to the worker ahead of it. States thus
 * get the numbers that one worker would give them: the counts of a complete search and the
 * counterexample, which is a shortest one, do not depend on the number of workers.
 */
final class BreadthFirst {
  static final String OUT_OF_TIME = "The time limit was reached.";

  private static final int SLICE = 4096;
  private static final int MOST_EARLY = 256;

  private final int mostStates;
  private final Limits limits;
  private final Ticker ticker;
  private final Tally tally = new Tally();
  // Expanded slices that await their turn, by their first states.
  private final Map<Integer, Slice> early = new HashMap<>();
  private final Deque<Batch> spareBatches = new ArrayDeque<>();
  private @Nullable String cutOff;
  private int sliceLength = 1;
  private int levelEnd = 1;
  private int handedOut;
  private int done;
  private boolean isDecided;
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
    } finally {
      early.clear();
      spareBatches.clear();
    }
    return tally;
  }

  /** Why the search stopped short, if it did. */
  Optional<String> cutOff() {
    return Optional.ofNullable(cutOff);
  }

  private void work(Worker worker, int workers) throws InterruptedException {
    StateStore store = worker.space.store();
    try {
      for (Slice slice = nextSlice(store); slice != null; slice = nextSlice(store)) {
        worker.expand(slice);
        for (Slice due = handIn(slice); due != null; due = finish(due, store.size(), workers)) {
          // The others read the store meanwhile, and need no lock for that.
          due.successors().commit();
        }
      }
    } finally {
      end();
    }
  }

  private synchronized @Nullable Slice nextSlice(StateStore store) throws InterruptedException {
    while (!isOver && (isDecided || handedOut == levelEnd || early.size() >= MOST_EARLY)) {
      wait();
    }
    if (isOver) {
      return null;
    }
    int from = handedOut;
    handedOut = Math.min(levelEnd, from + sliceLength);
    Batch batch = spareBatches.isEmpty() ? new Batch(store) : spareBatches.pop();
    return new Slice(from, handedOut, tally.states, batch, new Tally());
  }

  /** Gives the slice back if its turn has come. */
  private synchronized @Nullable Slice handIn(Slice slice) {
    isDecided |= slice.found().decisive != StateStore.ABSENT;
    early.put(slice.from(), slice);
    return takeDue();
  }

  private @Nullable Slice takeDue() {
    return isOver ? null : early.remove(done);
  }

  /** Gives the next slice, if that is waiting. */
  private synchronized @Nullable Slice finish(Slice slice, int states, int workers) {
    spareBatches.push(slice.successors());
    tally.states = states;
    tally.add(slice.found());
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
    return takeDue();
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
