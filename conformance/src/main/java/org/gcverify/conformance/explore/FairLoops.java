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
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.result.Limits;
import org.gcverify.conformance.result.Ticker;
import org.gcverify.conformance.result.Trace;
import org.gcverify.impl.machine.Actor;

/**
 * Looks in a complete state space for a fair, endless run in which something stays pending. Such a
 * run lies in a component in which each collector takes a step, or is excused by having none.
 */
final class FairLoops {
  private final StateSpace space;
  private final Limits limits;
  private final List<Actor> collectors;
  private final long stronglyFair;
  private final BitSet members = new BitSet();
  private BitSet nearest = new BitSet();
  private boolean timedOut;

  FairLoops(StateSpace space, Limits limits) {
    this.space = space;
    this.limits = limits;
    this.collectors =
        space.subject().actors().stream()
            .filter(actor -> actor.role() == Actor.Role.COLLECTOR)
            .toList();
    this.stronglyFair =
        collectors.stream()
            .filter(space.subject().probe()::isStronglyFair)
            .mapToLong(this::bitOf)
            .sum();
  }

  boolean timedOut() {
    return timedOut;
  }

  Optional<Trace> refute(Property liveness) {
    Map<Integer, BitSet> pendingIn = new TreeMap<>();
    for (int state = 0; state < space.store().size(); state++) {
      space.enter(state);
      for (long bits = space.subject().probe().pending(liveness); bits != 0; bits &= bits - 1) {
        pendingIn
            .computeIfAbsent(Long.numberOfTrailingZeros(bits), unused -> new BitSet())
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
      long enabled = enabledIn(state);
      everEnabled |= enabled;
      everStuck |= ~enabled;
      if (component.size() > 1) {
        space.forEachMove(state, (actor, next) -> taken[0] |= members.get(next) ? bitOf(actor) : 0);
      }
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

  /** A shortest way to the component, and then a tour of it that is fair to each collector. */
  private Trace lasso() {
    int entry = nearest.nextSetBit(0);
    IntList run = new IntArrayList(space.store().pathTo(entry));
    int loopStart = run.size() - 1;
    for (Actor collector : collectors) {
      boolean mayIdle = (stronglyFair & bitOf(collector)) == 0;
      IntPredicate isFairHere =
          state ->
              moveOf(collector, state) != StateStore.ABSENT
                  || (mayIdle && (enabledIn(state) & bitOf(collector)) == 0);
      walkTo(isFairHere, run);
      int next = moveOf(collector, run.getInt(run.size() - 1));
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
          (actor, next) -> {
            if (nearest.get(next) && cameFrom.putIfAbsent(next, state) == null) {
              frontier.add(next);
            }
          });
    }
  }

  /** Where a collector can go from a state without leaving the component. */
  private int moveOf(Actor collector, int state) {
    int[] found = {StateStore.ABSENT};
    space.forEachMove(
        state,
        (actor, next) -> found[0] = actor.equals(collector) && nearest.get(next) ? next : found[0]);
    return found[0];
  }

  private long enabledIn(int state) {
    space.enter(state);
    long enabled = 0;
    for (int index = 0; index < collectors.size(); index++) {
      enabled |= collectors.get(index).hasStep() ? 1L << index : 0;
    }
    return enabled;
  }

  private long bitOf(Actor actor) {
    return actor.role() == Actor.Role.COLLECTOR ? 1L << collectors.indexOf(actor) : 0;
  }
}
