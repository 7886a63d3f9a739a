package org.gcverify.conformance.explore;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Actor;

/**
 * Visits every state, depth first and in a seeded random order. It meets what takes many steps far
 * sooner than a breadth-first search, since it lets one thread at a time run on undisturbed.
 */
public final class Ramble {
  private static final int MEAN_STRETCH = 12;

  private final StateSpace space;
  private final SplittableRandom random = new SplittableRandom(1);
  private final IntArrayList unvisited = IntArrayList.of(0);
  private final IntList byFavourite = new IntArrayList();
  private Actor favourite;
  private boolean hasThrown;

  /** The space must be new. */
  public Ramble(StateSpace space) {
    this.space = space;
    this.favourite = space.subject().actors().get(0);
  }

  public boolean hasNext() {
    return !unvisited.isEmpty();
  }

  /** Enters another state, and gives its number. */
  public int next() {
    int state = unvisited.popInt();
    space.enter(state);
    return state;
  }

  /** Takes each step from that state. The visitor may change the state after the step. */
  public void expand(Subject.StepVisitor visitor) {
    int first = unvisited.size();
    byFavourite.clear();
    List<Actor> actors = space.subject().actors();
    favourite =
        random.nextInt(MEAN_STRETCH) == 0 ? actors.get(random.nextInt(actors.size())) : favourite;
    hasThrown |=
        !space.forEachStep(
            (action, operand) -> {
              visitor.visit(action, operand);
              keep(action);
            });

    if (unvisited.size() > first) {
      int chosen =
          byFavourite.isEmpty()
              ? random.nextInt(first, unvisited.size())
              : byFavourite.getInt(random.nextInt(byFavourite.size()));
      Collections.swap(unvisited, chosen, unvisited.size() - 1);
    }
  }

  /** Whether any step so far has thrown. */
  public boolean hasThrown() {
    return hasThrown;
  }

  private void keep(Action action) {
    long[] successor = space.packIfChanged();
    int fresh = space.store().size();
    if (successor != null && space.store().add(successor, 0, StateStore.ABSENT) == fresh) {
      if (action.actor().equals(favourite)) {
        byFavourite.add(unvisited.size());
      }
      unvisited.push(fresh);
    }
  }
}
