package org.gcverify.conformance.explore;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Ticker;
import org.gcverify.common.result.Trace;
import org.gcverify.conformance.design.Duty;
import org.gcverify.impl.machine.Action;

/**
 * Looks in a complete state space for a fair, endless run in which something stays pending. Such a
 * run lies in a component in which each duty is done, or is excused by not being due.
 */
final class FairLoops {
  private final StateSpace space;
  private final Limits limits;
  private final List<Duty> duties;
  private final Map<Action, Long> bits = new HashMap<>();
  private final long stronglyFair;
  private final BitSet members = new BitSet();
  private BitSet nearest = new BitSet();
  private boolean timedOut;

  FairLoops(StateSpace space, Limits limits) {
    this.space = space;
    this.limits = limits;
    this.duties = space.subject().probe().duties();
    long strong = 0;
    for (int index = 0; index < duties.size(); index++) {
      long bit = 1L << index;
      duties.get(index).steps().forEach(step -> bits.put(step, bit));
      strong |= duties.get(index).isStrong() ? bit : 0;
    }
    this.stronglyFair = strong;
  }

  boolean timedOut() {
    return timedOut;
  }

  Optional<Trace> refute(Property liveness) {
    Map<Integer, BitSet> pendingIn = new TreeMap<>();
    for (int state = 0; state < space.store().size(); state++) {
      space.enter(state);
      for (long rest = space.subject().probe().pending(liveness); rest != 0; rest &= rest - 1) {
        pendingIn
            .computeIfAbsent(Long.numberOfTrailingZeros(rest), unused -> new BitSet())
            .set(state);
      }
    }
    nearest = new BitSet();
    Ticker ticker = new Ticker(limits);
    for (BitSet states : pendingIn.values()) {
      for (BitSet rest = states; !rest.isEmpty() && !timedOut; ) {
        BitSet again = new BitSet();
        timedOut = !Components.forEach(space, rest, limits, component -> examine(component, again));
        rest = again;
        ticker.tick("explorer: looking for a loop that refutes %s", liveness.name());
      }
    }
    return nearest.isEmpty() ? Optional.empty() : Optional.of(lasso());
  }

  /** Keeps the fair component that is nearest the start. Notes states worth a second look. */
  private void examine(IntList component, BitSet again) {
    component.forEach(members::set);
    long everEnabled = 0;
    long everStuck = 0;
    long[] taken = {0};
    for (int state : component) {
      long enabled =
          enabledIn(state, (step, next) -> taken[0] |= members.get(next) ? bitOf(step) : 0);
      everEnabled |= enabled;
      everStuck |= ~enabled;
    }
    long starved = everEnabled & ~taken[0] & (stronglyFair | ~everStuck);
    int first = Collections.min(component);
    if (starved == 0 && (nearest.isEmpty() || first < nearest.nextSetBit(0))) {
      nearest = (BitSet) members.clone();
    } else if (starved != 0 && (starved & ~everStuck) == 0) {
      // Strong fairness is still met by a loop that avoids the states in which they could run.
      component.intStream().filter(state -> (enabledIn(state) & starved) == 0).forEach(again::set);
    }
    component.forEach(members::clear);
  }

  /** A shortest way to the component, and then a tour of it that is fair. */
  private Trace lasso() {
    int entry = nearest.nextSetBit(0);
    IntList run = new IntArrayList(space.store().pathTo(entry));
    int loopStart = run.size() - 1;
    for (Duty duty : duties) {
      long bit = bitOf(duty.steps().get(0));
      IntPredicate isFairHere =
          state ->
              moveOf(bit, state) != StateStore.ABSENT
                  || (!duty.isStrong() && (enabledIn(state) & bit) == 0);
      walkTo(isFairHere, run);
      int next = moveOf(bit, run.getInt(run.size() - 1));
      if (next != StateStore.ABSENT) {
        run.add(next);
      }
    }
    walkTo(state -> state == entry, run);
    return space.traceThrough(run.toIntArray(), loopStart);
  }

  /** Extends a run, within the component, to the nearest state that passes a test, if any does. */
  private void walkTo(IntPredicate goal, IntList run) {
    int start = run.getInt(run.size() - 1);
    Map<Integer, Integer> cameFrom = new HashMap<>(Map.of(start, start));
    Deque<Integer> frontier = new ArrayDeque<>(List.of(start));
    while (!frontier.isEmpty()) {
      int state = frontier.remove();
      if (goal.test(state)) {
        int end = run.size();
        for (int at = state; at != start; at = requireNonNull(cameFrom.get(at))) {
          run.add(end, at);
        }
        return;
      }
      space.forEachMove(
          state,
          (step, next) -> {
            if (nearest.get(next) && cameFrom.putIfAbsent(next, state) == null) {
              frontier.add(next);
            }
          });
    }
  }

  /** Where a duty leads from a state without leaving the component. */
  private int moveOf(long duty, int state) {
    int[] found = {StateStore.ABSENT};
    space.forEachMove(
        state,
        (step, next) -> found[0] = bitOf(step) == duty && nearest.get(next) ? next : found[0]);
    return found[0];
  }

  private long enabledIn(int state) {
    return enabledIn(state, (step, next) -> {});
  }

  private long enabledIn(int state, ObjIntConsumer<Action> eachMove) {
    long[] enabled = {0};
    space.forEachMove(
        state,
        (step, next) -> {
          enabled[0] |= bitOf(step);
          eachMove.accept(step, next);
        });
    return enabled[0];
  }

  private long bitOf(Action step) {
    return bits.getOrDefault(step, 0L);
  }
}
