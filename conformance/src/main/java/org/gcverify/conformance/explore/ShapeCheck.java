package org.gcverify.conformance.explore;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;

/**
 * Holds a complete search of shapes against states of the Java. A step that favours one field or
 * address may be the very fault, and a renaming hides it.
 */
final class ShapeCheck {
  private final ShapeSteps steps;
  private final StateSpace space;

  ShapeCheck(ShapeSteps steps) {
    this.steps = steps;
    this.space = steps.space;
  }

  /**
   * Whether a state passes, and each of its steps leads to a shape that a step from its own shape
   * does.
   */
  boolean covers(int[] image) {
    space.subject().restore(image);
    if (steps.isPaused()) {
      return true;
    }
    space.enterCurrent();
    IntSet unmatched = new IntOpenHashSet();
    steps.take(true, () -> unmatched.add(currentShape()));
    steps.forgetting.clear();
    int shape = currentShape();
    if (shape == StateStore.ABSENT) {
      return false;
    }
    unmatched.remove(shape);
    space.enter(shape);
    steps.takeInEachOrder(shape, () -> unmatched.remove(currentShape()));
    return unmatched.isEmpty() && !steps.hasFailed();
  }

  private int currentShape() {
    steps.renaming.canonize();
    return space.store().find(space.packCurrent());
  }
}
