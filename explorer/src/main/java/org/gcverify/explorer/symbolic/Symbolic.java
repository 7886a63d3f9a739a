package org.gcverify.explorer.symbolic;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.gcverify.common.result.Figure;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Ticker;
import org.gcverify.explorer.Counterexample;
import org.gcverify.explorer.CutOff;
import org.gcverify.explorer.Findings;
import org.gcverify.explorer.Search;
import org.gcverify.explorer.WorkerPool;
import org.gcverify.explorer.sampling.StepwiseSystem;
import org.gcverify.explorer.sampling.Walk;
import org.jspecify.annotations.Nullable;

/**
 * Covers every state without visiting each. It learns a system's steps as tables, and applies them
 * to decision diagrams, so its cost follows the structure of the states and not their number. It
 * takes one worker. Its counterexample is a run that the judged system has made, and need not be a
 * shortest one.
 */
public final class Symbolic implements Search<WordSystem> {
  /** In pulses. A search that outlasts this is worth good levels, and starts again with them. */
  private static final int BRIEF = 8;

  private static final int RUNS_FOR_GOOD_LEVELS = 80;

  /** After each of so many pulses of one attempt, it looks for a better order, once. */
  private static final List<Long> SIFTINGS = List.of(64L, 256L, 1024L, 4096L);

  /** After so many pulses in a sifted order, it weighs the tries against the diagrams. */
  private static final long WEIGHING = 512;

  private static final int HEAVY_TRIES = 8;

  /** The search is to start again. */
  private static final class Restart extends RuntimeException {
    Restart() {
      super(null, null, false, false);
    }
  }

  private final StepwiseSystem judged;
  private final int mostStates;
  private final Set<Long> siftings = new HashSet<>(SIFTINGS);
  private final List<Promise> kept = new ArrayList<>();
  private @Nullable Order sifted;
  private @Nullable Budget budget;
  private @Nullable Saturation saturation;
  private @Nullable Findings findings;
  private long mostValues = Levels.MANY_VALUES;
  private boolean isMetered = true;
  private boolean hasScouted;
  private boolean pinsProgram;
  private boolean isComplete;
  private long counted;

  // Of the present attempt.
  private long pulses;
  private long nextCount;

  /**
   * The judged system has the same actions, and says whether a suspect run is wrong. The search
   * gives up after about the work of an explicit one of so many states.
   */
  public Symbolic(StepwiseSystem judged, int mostStates) {
    this.judged = judged;
    this.mostStates = mostStates;
  }

  @Override
  public Findings run(List<? extends WordSystem> instances, Limits limits) {
    budget = new Budget(limits, mostStates);
    return alone(() -> search(new Rules(instances.get(0)), limits));
  }

  /**
   * After a pass, looks for a fair, endless run that breaks a promise. The system has taken each
   * step of it, but only the promise's tests say that it is wrong.
   */
  public Findings refute(Promise promise, Limits limits) {
    return alone(
        () -> {
          keepWithinBudget();
          Saturation finished = requireNonNull(saturation);
          int actions = finished.rules.system.labels().size();
          List<Promise> lemmas =
              kept.stream().filter(each -> each.isLemmaFor(promise, actions)).toList();
          Optional<Counterexample> loop = Lasso.breaking(promise, lemmas, finished, limits);
          if (loop.isEmpty()) {
            kept.add(promise);
          }
          findings = found(loop, null);
        });
  }

  private Findings alone(Runnable work) {
    findings = null;
    WorkerPool.Share withinBudget =
        unused -> {
          try {
            work.run();
          } catch (Budget.Spent spent) {
            counted = Math.max(counted, saturation == null ? 0 : saturation.count());
            findings = found(Optional.empty(), spent.why);
          }
        };
    if (!WorkerPool.run(1, withinBudget)) {
      saturation = null;
    }
    return requireNonNullElseGet(findings, () -> found(Optional.empty(), CutOff.MEMORY));
  }

  private void search(Rules rules, Limits limits) {
    Scout scout = new Scout(rules, () -> spend(Rules.WORK_OF_A_VISIT));
    Ticker ticker = new Ticker(limits);
    scout.runFrom(rules.system.start());
    while (findings == null) {
      pulses = 0;
      nextCount = 0;
      Order guess = scout.order(pinsProgram);
      Order order = sifted == null ? guess : sifted.including(guess);
      Levels levels = new Levels(rules.system, order.levels(), scout.visited);
      Saturation attempt =
          new Saturation(
              rules, levels, edges -> meter(edges, order, ticker), Saturation.USUAL_ROOM);
      saturation = attempt;
      try {
        keepWithinBudget();
        attempt.run();
        isComplete = true;
        counted = attempt.count();
        findings = found(Optional.empty(), null);
      } catch (Knowledge.Surprise surprise) {
        if (surprise.isSuspect) {
          findings = judge(surprise.state, attempt, limits);
        } else {
          scout.runFrom(surprise.state);
        }
      } catch (Restart restart) {
        for (int run = 0; !hasScouted && run < RUNS_FOR_GOOD_LEVELS; run++) {
          // Most go on from the last, to get deep.
          scout.runFrom(
              run % 4 == 0 ? rules.system.start() : scout.visited.get(scout.visited.size() - 1));
        }
        hasScouted = true;
      }
    }
  }

  /** Returns whether a pulse has ended. */
  private boolean spend(int edges) {
    boolean hasPulsed = isMetered && requireNonNull(budget).spend(edges);
    if (hasPulsed) {
      keepWithinBudget();
    }
    return hasPulsed;
  }

  private void keepWithinBudget() {
    requireNonNull(budget).require(saturation == null ? 0 : saturation.diagrams.bytes());
  }

  private void meter(int edges, Order order, Ticker ticker) {
    if (!spend(edges)) {
      return;
    }
    Saturation attempt = requireNonNull(saturation);
    // To count takes a pass over the diagrams, so it is done ever more seldom.
    if (++pulses > nextCount && !isComplete) {
      nextCount = pulses + pulses / 8;
      counted = Math.max(counted, attempt.count());
    }
    ticker.tick(
        "explorer: %s %,d states, %,d nodes",
        isComplete ? "looking for a loop among" : "at least", counted, attempt.diagrams.nodes());
    if (!isComplete && (hasScouted ? findsBetterOrder(attempt, order) : pulses == BRIEF)) {
      throw new Restart();
    }
  }

  private boolean findsBetterOrder(Saturation attempt, Order present) {
    if (sifted != null && !pinsProgram && pulses == WEIGHING && hasHeavyTries(attempt)) {
      pinsProgram = true;
      sifted = null;
      siftings.addAll(SIFTINGS);
      return true;
    }
    boolean isTooWide = attempt.levels.mostValues() > mostValues;
    if (!siftings.remove(pulses) && !isTooWide) {
      return false;
    }
    // Even a head is then taken apart.
    mostValues *= isTooWide ? 2 : 1;
    IntSet pinned = isTooWide ? present.fewerPinned() : present.pinned();
    List<Layer> layers = Layer.of(attempt.reached(), attempt.diagrams, attempt.levels);
    Optional<Order> better =
        new Sifting(layers, pinned, attempt.rules.system.widths(), this::spend).betterOrder();
    better.ifPresent(order -> sifted = order);
    return better.isPresent();
  }

  /**
   * Shared words above a thread's head make a small diagram. But the thread's cases are then told
   * apart last, so each way down to its head has a wide trie of its own.
   */
  private static boolean hasHeavyTries(Saturation attempt) {
    return attempt.knowledge.freshWords() > (long) HEAVY_TRIES * attempt.diagrams.words();
  }

  /** Has the judged system make a run to a suspect state, and then the step that is in doubt. */
  private Findings judge(int[] suspect, Saturation surprised, Limits limits) {
    // What has been found is worth the time that it takes to show.
    isMetered = false;
    counted = surprised.count();
    Walk walk = new Walk(judged);
    walk.restart();
    Derivation.to(surprised.levels.vectorOf(suspect), surprised).forEach(step -> step.takeOn(walk));
    if (walk.isSound() && judged.hasFault()) {
      walk.endInFault();
    }
    surprised.rules.casesOf(suspect).stream()
        .filter(each -> walk.isSound() && each.isSuspect() && each.rule().rank != Rule.TEST)
        .findFirst()
        .ifPresent(step -> step.takeOn(walk));
    Optional<Counterexample> wrong = walk.shortened(limits);
    return found(wrong, wrong.isEmpty() ? CutOff.DOUBT : null);
  }

  private Findings found(Optional<Counterexample> counterexample, @Nullable CutOff cutOff) {
    long nodes = saturation == null ? 0 : saturation.diagrams.nodes();
    return new Findings(
        counterexample,
        Optional.ofNullable(cutOff),
        Map.of(Figure.DISTINCT_STATES, Math.max(1, counted), Figure.NODES, nodes));
  }
}
