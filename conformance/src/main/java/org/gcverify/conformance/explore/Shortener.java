package org.gcverify.conformance.explore;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.explore.Course.Failure;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Actor;
import org.jspecify.annotations.Nullable;

/**
 * Cuts stretches out of a failing run, of all threads or of one, for as long as the rest still
 * fails in the same way. What it keeps is always a run that the Java has just made.
 */
final class Shortener {
  /** Below this length, a stretch of every length is tried at every place. */
  private static final int FINE = 48;

  private final Course course;
  private final Limits limits;
  private final List<Actor> threads;
  private Failure best;

  private Shortener(Course course, Failure found, Limits limits) {
    this.course = course;
    this.limits = limits;
    this.threads = course.subject.actors();
    this.best = found;
  }

  static Failure shorten(Course course, Failure found, Limits limits) {
    Shortener shortener = new Shortener(course, found, limits);
    for (int before = Integer.MAX_VALUE; shortener.length() < before; ) {
      before = shortener.length();
      shortener.cutEverywhere();
      shortener.lowerOperands();
    }
    return shortener.best;
  }

  private int length() {
    return best.moves().size();
  }

  private void cutEverywhere() {
    for (int width = length(); width > 0; width = width > FINE ? width * 2 / 3 : width - 1) {
      int stride = length() > 4 * FINE ? width : 1;
      for (int from = 0; from < length() && !limits.expired(); from += stride) {
        cut(from, from + width, null);
        for (Actor thread : threads) {
          cut(from, from + width, thread);
        }
      }
    }
  }

  /** A sweep comes sooner to an object in an earlier block. */
  private void lowerOperands() {
    for (int index = 0; index < length() && !limits.expired(); index++) {
      LongList moves = new LongArrayList(best.moves());
      moves.set(index, moves.getLong(index) - Course.operandOf(moves.getLong(index)));
      improvesBy(moves, true);
    }
  }

  /** With no thread, it cuts the steps of all. */
  private void cut(int from, int to, @Nullable Actor thread) {
    LongList rest = new LongArrayList();
    for (int index = 0; index < length(); index++) {
      long move = best.moves().getLong(index);
      if (index < from || index >= to || (thread != null && !threadOf(move).equals(thread))) {
        rest.add(move);
      }
    }
    if (rest.size() < length() && !improvesBy(rest, false)) {
      improvesBy(rest, true);
    }
  }

  /**
   * A move that is no longer enabled is passed over. Or else it adapts: it takes another operand,
   * or a collector takes the step that it has now, as a sweep goes past the block that it freed.
   */
  private boolean improvesBy(LongList moves, boolean adapts) {
    course.restart();
    for (int index = 0; index < moves.size() && !course.isOver(); index++) {
      long move = moves.getLong(index);
      int action = Course.actionOf(move);
      if (isEnabled(action, Course.operandOf(move))) {
        course.take(action, Course.operandOf(move));
      } else if (adapts && !tryToTake(action) && threadOf(move).role() == Actor.Role.COLLECTOR) {
        advance(threadOf(move));
      }
    }
    // The step that throws is not among the moves.
    if (best.violated().equals(Property.NO_EXCEPTION)
        && !course.isOver()
        && course.subject.narrateFault().isPresent()) {
      course.endInFault();
    }
    Failure found = course.failure();
    if (found == null
        || !found.violated().equals(best.violated())
        || found.moves().size() >= length()) {
      return false;
    }
    best = found;
    return true;
  }

  private void advance(Actor thread) {
    for (int action : course.actionsOf[threads.indexOf(thread)]) {
      if (tryToTake(action)) {
        return;
      }
    }
  }

  private boolean tryToTake(int action) {
    int first = course.operandAfter(action, Action.NONE);
    if (first != Action.NONE) {
      course.take(action, first);
    }
    return first != Action.NONE;
  }

  private boolean isEnabled(int action, int wanted) {
    int operand = course.operandAfter(action, Action.NONE);
    while (operand != Action.NONE && operand < wanted) {
      operand = course.operandAfter(action, operand);
    }
    return operand != Action.NONE && operand == wanted;
  }

  private Actor threadOf(long move) {
    return course.action(Course.actionOf(move)).actor();
  }
}
