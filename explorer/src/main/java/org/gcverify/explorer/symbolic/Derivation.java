package org.gcverify.explorer.symbolic;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.gcverify.explorer.symbolic.Relations.Move;
import org.gcverify.explorer.symbolic.Relations.Relation;
import org.gcverify.explorer.symbolic.Saturation.Growth;

/**
 * A run to the state at which a saturation was surprised, or to any that a finished one has. It
 * goes backward: some step leads to a vector from a growth before the one that first had it. A
 * finished draft is made again for its history, which is cheap while the results below it are
 * remembered.
 */
final class Derivation {
  private final Saturation saturation;
  private final Diagrams diagrams;
  private final int[] vector;
  private final Deque<int[]> run = new ArrayDeque<>();

  private Derivation(Saturation saturation, int[] last) {
    this.saturation = saturation;
    this.diagrams = saturation.diagrams;
    this.vector = last.clone();
    run.add(last);
  }

  /** The steps of the run, from the first. */
  static List<Case> to(int[] last, Saturation saturation) {
    Derivation derivation = new Derivation(saturation, last);
    derivation.leave(0, saturation.first, saturation.knowledge.relations.identity);
    List<int[]> states = derivation.run.stream().map(saturation.levels::stateOf).toList();
    return IntStream.range(1, states.size())
        .mapToObj(
            step ->
                saturation.rules.casesOf(states.get(step - 1)).stream()
                    .filter(Case::isStep)
                    .filter(
                        each -> Arrays.equals(each.applyTo(states.get(step - 1)), states.get(step)))
                    .findFirst()
                    .orElseThrow())
        .toList();
  }

  /** Goes back through a draft, to a vector of the fresh set that it began with. */
  private void leave(int level, int fresh, Relation context) {
    List<Growth> history = saturation.histories.get(level);
    for (int index = history.size() - 1; index >= 0; index--) {
      Growth growth = history.get(index);
      if (growth.after() == Diagrams.EMPTY) {
        leave(level + 1, growth.taken(), growth.context());
      }
      if (growth.value() != vector[level]
          || diagrams.contains(level + 1, growth.before(), vector)) {
        continue;
      }
      if (!diagrams.contains(level + 1, growth.taken(), vector)) {
        System.arraycopy(vector, 0, saturation.vector, 0, level + 1);
        saturation.draft(level + 1, growth.before(), growth.taken(), growth.context());
        leave(level + 1, growth.taken(), growth.context());
      }
      if (diagrams.contains(level, fresh, vector)) {
        break;
      }
      while (!undoesStepFrom(history.get(index - 1), level, context)) {
        index--;
      }
    }
    // The top one is needed for the next run.
    if (level > 0) {
      saturation.clear(level);
    }
  }

  /** Goes back to a vector that a growth has gained, if a step leads from there to the present. */
  private boolean undoesStepFrom(Growth source, int level, Relation context) {
    Move[] own = saturation.knowledge.movesFrom(level, source.value());
    Move[] inherited = saturation.knowledge.relations.movesAt(level, context, source.value());
    for (Move move : ArrayUtils.addAll(own, inherited)) {
      if (move.value() == vector[level]) {
        int gained = diagrams.difference(level + 1, source.after(), source.before());
        int image = saturation.images.of(level + 1, gained, move.rest());
        if (diagrams.contains(level + 1, image, vector)) {
          saturation.images.undo(level + 1, gained, move.rest(), vector);
          vector[level] = source.value();
          run.addFirst(vector.clone());
          return true;
        }
      }
    }
    return false;
  }
}
