package org.gcverify.explorer.symbolic;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gcverify.common.result.Limits;
import org.gcverify.explorer.Counterexample;
import org.gcverify.explorer.sampling.Walk;

/**
 * A fair, endless run within a {@link Hull}. In each round it gives every fairness condition the
 * nearest turn that it can. A round depends only on how it starts, so in the end one repeats.
 */
final class Lasso {
  /** A state, with a thing that is pending there. */
  private record Node(int thing, IntArrayList state) {}

  private record Move(Node from, Case step, Node to) {}

  /** The conditions are those that have been due since their last turns. */
  private record Start(Node node, long conditions) {}

  private final List<Case> steps = new ArrayList<>();
  private final Saturation saturation;
  private final Hull hull;
  private final boolean countsIdleSteps;
  private Node last;
  private long owed;

  private Lasso(Saturation saturation, Hull hull, boolean countsIdleSteps, int[] first) {
    this.saturation = saturation;
    this.hull = hull;
    this.countsIdleSteps = countsIdleSteps;
    int thing = hull.thingIn(saturation.levels.vectorOf(first)).orElseThrow();
    this.last = new Node(thing, IntArrayList.wrap(first));
    this.owed = dueIn(last);
  }

  /** Empty if the promise is kept. */
  static Optional<Counterexample> breaking(
      Promise promise, List<Promise> lemmas, Saturation finished, Limits limits) {
    Hull hull = new Hull(finished, promise, lemmas);
    int[] doomed = hull.narrow().orElse(null);
    if (doomed == null) {
      return Optional.empty();
    }
    WordSystem system = finished.rules.system;
    Walk entry =
        new Walk(system, () -> hull.thingIn(finished.levels.vectorOf(system.words())).isPresent());
    entry.restart();
    Derivation.to(doomed, finished).forEach(step -> step.takeOn(entry));
    Counterexample stem = entry.shortened(limits).orElseThrow();
    Walk walk = new Walk(system);
    walk.retrace(stem);
    Lasso lasso = new Lasso(finished, hull, promise.fairness().countsIdleSteps(), system.words());
    int loopStart = stem.steps().size() + lasso.close();
    lasso.steps.forEach(step -> step.takeOn(walk));
    return Optional.of(walk.loopingFrom(loopStart));
  }

  /** Makes the run, and returns the number of its steps before the loop. */
  private int close() {
    Map<Start, Integer> starts = new HashMap<>();
    while (starts.putIfAbsent(new Start(last, owed), steps.size()) == null) {
      for (int index = 0; index < hull.conditions.size(); index++) {
        serve(hull.conditions.get(index), hull.leading.get(index));
      }
    }
    return Objects.requireNonNull(starts.get(new Start(last, owed)));
  }

  /** If a strong condition can have no more turns, then it is never due again. */
  private void serve(Hull.Condition condition, int[][] leading) {
    long bit = condition.bit();
    if ((owed & bit) != 0 && has(leading[last.thing()], last.state().elements())) {
      walkTo(node -> turnIn(node, bit).isPresent() || !(condition.isStrong() || isDue(node, bit)));
      turnIn(last, bit).ifPresent(this::take);
    }
    owed &= isDue(last, bit) ? -1 : ~bit;
  }

  private void take(Move move) {
    steps.add(move.step());
    last = move.to();
    owed |= dueIn(last);
  }

  private void walkTo(Predicate<Node> isGoal) {
    Map<Node, Move> cameBy = new HashMap<>();
    Deque<Node> frontier = new ArrayDeque<>(List.of(last));
    while (!isGoal.test(frontier.element())) {
      saturation.meter.accept(Rules.WORK_OF_A_VISIT);
      movesFrom(frontier.remove())
          .filter(move -> cameBy.putIfAbsent(move.to(), move) == null)
          .forEach(move -> frontier.add(move.to()));
    }
    Deque<Move> way = new ArrayDeque<>();
    for (Node at = frontier.element(); !at.equals(last); at = way.element().from()) {
      way.push(Objects.requireNonNull(cameBy.get(at)));
    }
    way.forEach(this::take);
  }

  private Optional<Move> turnIn(Node node, long condition) {
    return movesFrom(node).filter(move -> isTurn(move.step(), node, condition)).findFirst();
  }

  private boolean isTurn(Case step, Node node, long condition) {
    return hull.meets(step, condition) && (countsIdleSteps || changes(step, node));
  }

  private static boolean changes(Case step, Node node) {
    return !step.writes().stream().allMatch(bits -> bits.areIn(node.state().elements()));
  }

  private boolean isDue(Node node, long condition) {
    return stepsFrom(node).anyMatch(step -> isTurn(step, node, condition));
  }

  private long dueIn(Node node) {
    return hull.conditions.stream()
        .mapToLong(Hull.Condition::bit)
        .filter(condition -> isDue(node, condition))
        .sum();
  }

  private Stream<Case> stepsFrom(Node node) {
    return saturation.rules.casesOf(node.state().elements()).stream().filter(Case::isStep);
  }

  /** Those that stay in the hull. */
  private Stream<Move> movesFrom(Node node) {
    int[] state = node.state().elements();
    return stepsFrom(node)
        .flatMap(
            step -> {
              int[] next = step.applyTo(state);
              Stream<Integer> heirs =
                  hull.heirs.get(node.thing()).stream()
                      .filter(heir -> has(heir.before(), state) && has(heir.after(), next))
                      .map(Hull.Heir::thing);
              return Stream.concat(Stream.of(node.thing()), heirs)
                  .filter(thing -> has(hull.kept[thing], next))
                  .map(thing -> new Move(node, step, new Node(thing, IntArrayList.wrap(next))));
            });
  }

  private boolean has(int[] slices, int[] state) {
    return hull.has(slices, saturation.levels.vectorOf(state));
  }
}
