package org.gcverify.conformance.explore;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Models;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Symmetry;
import org.gcverify.conformance.judge.Judge;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.result.Figure;
import org.gcverify.conformance.result.Limits;
import org.gcverify.conformance.result.Outcome;
import org.gcverify.conformance.result.Ticker;
import org.gcverify.conformance.result.Trace;
import org.gcverify.conformance.result.Verdict;
import org.gcverify.conformance.trace.Replayer;

/**
 * Visits every state that the Java collector and its mutators can reach, breadth first.
 *
 * <p>Workers expand slices of the frontier side by side, and their results are then added in slice
 * order. States thus get the numbers that one worker would give them: the counts of a complete
 * search and the counterexample, which is a shortest one, do not depend on the number of workers.
 */
public final class Explorer {
  private static final int SLICE = 4096;

  private final Design design;
  private final List<Property> properties;
  private final Limits limits;
  private final int mostStates;
  private final Symmetry symmetry;
  private final StateSpace space;
  private final List<Worker> workers = new ArrayList<>();
  private final Tally tally = new Tally();

  private Explorer(Design design, List<Property> properties, Search search, Limits limits) {
    this.mostStates = search.mostStates();
    // A loop among renamings need not be a loop of the machine.
    this.symmetry =
        search.usesSymmetry() && properties.stream().allMatch(Property::isOfOneState)
            ? design.collector().symmetry(design)
            : Symmetry.NONE;
    this.design = design;
    this.properties = properties;
    this.limits = limits;
    this.space = new StateSpace(new Subject(design, properties), symmetry);
    Property.Kind gravest =
        properties.stream().map(Property::kind).min(Comparator.naturalOrder()).orElseThrow();
    for (int worker = 0; worker < limits.workers(); worker++) {
      workers.add(new Worker(space.through(new Subject(design, properties)), gravest));
    }
  }

  /** Checks properties that are all {@linkplain Property#isJudgedOnJava judged on the Java}. */
  public static Outcome explore(Design design, List<Property> properties, Limits limits) {
    return explore(design, properties, Search.PLAIN, limits);
  }

  public static Outcome explore(
      Design design, List<Property> properties, Search search, Limits limits) {
    if (!properties.stream().allMatch(Property::isJudgedOnJava)) {
      throw new IllegalArgumentException("the explorer cannot judge all of " + properties);
    }
    return Models.each(
        design, properties, (model, own) -> new Explorer(model, own, search, limits).run());
  }

  /** Checks all that the design claims of single states. */
  public static Outcome explore(Design design, Limits limits) {
    return explore(
        design, design.claims().stream().filter(Property::isOfOneState).toList(), limits);
  }

  private Outcome run() {
    Optional<String> cutOff;
    ExecutorService pool = Executors.newFixedThreadPool(workers.size());
    try {
      cutOff =
          search(pool)
              ? Optional.empty()
              : Optional.of(
                  tally.states > mostStates
                      ? "The limit of states was reached."
                      : "The time limit was reached.");
    } catch (OutOfMemoryError exhausted) {
      workers.clear();
      cutOff = Optional.of("Memory ran out; the JVM's -Xmx option gives it more.");
    } finally {
      pool.shutdownNow();
    }
    return conclude(cutOff)
        .withNotes(
            symmetry == Symmetry.NONE
                ? List.of()
                : List.of(
                    "States count as one if they differ only in the order of stack slots"
                        + (symmetry == Symmetry.SLOTS ? "." : " or threads.")))
        .with(Figure.DISTINCT_STATES, tally.states)
        .with(Figure.TRANSITIONS, tally.transitions)
        .with(Figure.DEPTH, Math.max(0, tally.depthCovered));
  }

  /** Returns false if a limit was reached. */
  private boolean search(ExecutorService pool) {
    Ticker ticker = new Ticker(limits);
    int done = 0;
    while (done < tally.states) {
      for (int levelEnd = tally.states; done < levelEnd; ) {
        if (limits.expired() || tally.states > mostStates) {
          return false;
        }
        int end = Math.min(levelEnd, done + SLICE * workers.size());
        expand(pool, done, end);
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

  private void expand(ExecutorService pool, int from, int to) {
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
      if (failed.getCause() instanceof OutOfMemoryError exhausted) {
        throw exhausted;
      }
      throw new IllegalStateException("a step of the Java failed: " + failed.getCause(), failed);
    }
  }

  private Outcome conclude(Optional<String> cutOff) {
    if (tally.violating() != StateStore.ABSENT) {
      return counterexample()
          .withNotes(cutOff.map(why -> why + " A graver property may fail too.").stream().toList());
    }
    if (cutOff.isPresent()) {
      String covered = " Nothing fails within " + tally.depthCovered + " steps.";
      return Outcome.inconclusive(cutOff.get() + (tally.depthCovered < 0 ? "" : covered));
    }
    if (tally.lostTrack) {
      return Outcome.inconclusive(
          "ContentsPreserved fails, and the shadow graph cannot judge the states beyond that.");
    }
    return searchForLoops();
  }

  private Outcome searchForLoops() {
    List<String> held = new ArrayList<>();
    FairLoops loops = new FairLoops(space, limits);
    for (Property property : properties) {
      Optional<Trace> loop = property.isOfOneState() ? Optional.empty() : loops.refute(property);
      if (loop.isPresent()) {
        Outcome replayed = Replayer.replay(design, loop.get(), List.of(property));
        if (replayed.verdict() != Verdict.VIOLATED) {
          throw new IllegalStateException("a loop does not replay: " + replayed.summary());
        }
        return Outcome.violated(
                property.name(), "The explorer found an endless run that refutes it.", loop.get())
            .withExplanation(replayed.explanation())
            .withHeld(held);
      }
      if (loops.timedOut()) {
        return Outcome.inconclusive("The time limit was reached.").withHeld(held);
      }
      held.add(property.name());
    }
    return Outcome.holds("The explorer ran every interleaving of the Java's steps.").withHeld(held);
  }

  private Outcome counterexample() {
    Trace trace = space.traceTo(tally.violating());
    Judge judge = space.subject().judge();
    Property violated = requireNonNull(judge.violation());
    String summary = "The explorer found a shortest counterexample, of " + trace.length() + ".";
    return Outcome.violated(violated.name(), summary, trace)
        .withExplanation(List.of(judge.explain(violated)));
  }
}
