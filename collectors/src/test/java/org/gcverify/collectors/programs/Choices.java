package org.gcverify.collectors.programs;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Runs a program again and again, until it has made its choices in every way. This explores code
 * that keeps state outside the machine's memory, which the explorer cannot save and restore.
 */
final class Choices {
  private final IntList made = new IntArrayList();
  private final IntList counts = new IntArrayList();
  private int next;

  private Choices() {}

  static void exhaust(Consumer<Choices> program) {
    Choices choices = new Choices();
    do {
      try {
        program.accept(choices);
      } catch (AssertionError | RuntimeException failure) {
        throw new AssertionError("after the choices " + choices.made, failure);
      }
    } while (choices.advance());
  }

  /** A number from 0 up to, but without, the count. */
  int below(int count) {
    if (next == made.size()) {
      made.add(0);
      counts.add(count);
    }
    return made.getInt(next++);
  }

  <T> T among(List<T> options) {
    return options.get(below(options.size()));
  }

  private boolean advance() {
    next = 0;
    for (int last = made.size() - 1; last >= 0; last--) {
      if (made.getInt(last) + 1 < counts.getInt(last)) {
        made.set(last, made.getInt(last) + 1);
        return true;
      }
      made.removeInt(last);
      counts.removeInt(last);
    }
    return false;
  }
}
