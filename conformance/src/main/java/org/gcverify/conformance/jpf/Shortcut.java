package org.gcverify.conformance.jpf;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.explore.StateCodec;
import org.gcverify.conformance.explore.StateSpace;
import org.gcverify.conformance.explore.StateStore;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.impl.machine.Actor;

/**
 * Shortens the path of a depth-first search, which can have thousands of steps. It searches breadth
 * first over whole steps, and over the stretches of the path in which a barrier is open.
 */
final class Shortcut {
  /** Moves from one stored state to another. */
  private record Leg(int from, List<Move> moves) {}

  /** Trimming takes time with the cube of the moves. */
  private static final int MOST_MOVES_TO_TRIM = 150;

  private final Reenactment run;
  private final StateSpace space;
  private final StateCodec codec;
  private final Map<LongList, List<Integer>> restsIn = new HashMap<>();
  private final List<Leg> arrivals =
      new ArrayList<>(List.of(new Leg(StateStore.ABSENT, List.of())));

  private Shortcut(Design design, Reenactment run) {
    this.run = run;
    this.space = new StateSpace(new Subject(design, JpfCheck.HARMS));
    this.codec = new StateCodec(space.subject().widths());
    for (int rest = 0; rest < run.rests().size(); rest++) {
      long[] packed = new long[codec.length()];
      codec.pack(run.rests().get(rest).image(), packed);
      restsIn.computeIfAbsent(LongList.of(packed), unused -> new ArrayList<>()).add(rest);
    }
  }

  /** A run to the same failure. If time runs out, it is the given one. */
  static Reenactment of(Design design, Reenactment run, Limits limits) {
    Reenactment best = new Reenactment(design, new Shortcut(design, run).search(limits));
    return best.wasPreempted() && best.path().size() <= MOST_MOVES_TO_TRIM
        ? trim(design, best, limits)
        : best;
  }

  /** Leaves out each stretch of moves without which the same property still fails. */
  private static Reenactment trim(Design design, Reenactment run, Limits limits) {
    Reenactment best = run;
    for (int length = run.path().size() / 2; length > 0 && !limits.expired(); length--) {
      for (int start = best.path().size() - length;
          start >= 0;
          start = Math.min(start - 1, best.path().size() - length)) {
        List<Move> path = new ArrayList<>(best.path());
        path.subList(start, start + length).clear();
        Reenactment trial = new Reenactment(design, path);
        best =
            trial.violated().isPresent() && trial.violated().equals(run.violated()) ? trial : best;
      }
    }
    return best.path().size() == run.path().size() ? run : trim(design, best, limits);
  }

  private List<Move> search(Limits limits) {
    for (int state = 0; state < space.store().size() && !limits.expired(); state++) {
      space.enter(state);
      Property violated = space.subject().judge().violation();
      if (violated == null) {
        List<Integer> rests = restsIn.getOrDefault(LongList.of(space.packCurrent()), List.of());
        if (rests.contains(run.rests().size() - 1)) {
          return pathTo(state, stretchFrom(run.rests().size() - 1));
        }
        expand(state, rests);
      } else if (run.violated().equals(Optional.of(violated))) {
        return pathTo(state, List.of());
      }
    }
    return run.path();
  }

  private void expand(int state, List<Integer> rests) {
    List<Actor> actors = space.subject().actors();
    int[] choices = new int[actors.size()];
    space.forEachStep(
        (action, operand) -> {
          int thread = actors.indexOf(action.actor());
          arrive(new Leg(state, List.of(new Move(thread, choices[thread]++, true))));
        });
    for (int rest : rests) {
      space.subject().restore(run.rests().get(rest + 1).image());
      arrive(new Leg(state, stretchFrom(rest)));
    }
  }

  private void arrive(Leg leg) {
    if (space.store().add(space.packCurrent(), 0, leg.from()) == arrivals.size()) {
      arrivals.add(leg);
    }
  }

  private List<Move> stretchFrom(int rest) {
    int end = rest + 1 < run.rests().size() ? run.rests().get(rest + 1).moves() : run.path().size();
    return run.path().subList(run.rests().get(rest).moves(), end);
  }

  private List<Move> pathTo(int state, List<Move> ending) {
    List<Move> path = new ArrayList<>(ending);
    for (int at = state; at != StateStore.ABSENT; at = arrivals.get(at).from()) {
      path.addAll(0, arrivals.get(at).moves());
    }
    return path;
  }
}
