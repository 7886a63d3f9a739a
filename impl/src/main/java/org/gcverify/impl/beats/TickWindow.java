package org.gcverify.impl.beats;

import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.memory.Table;

/**
 * Which ticks of the last measure count against the program. The scheduler has one as its ledger,
 * and utilization is judged by another, so a tick that the scheduler fails to charge still shows.
 */
public final class TickWindow {
  private final Table ticks;
  private final int budget;

  public TickWindow(Memory memory, Signature signature) {
    this.ticks = new Table(memory, signature.window(), 1);
    this.budget = signature.budget();
  }

  public void add(boolean counts) {
    for (int index = 1; index < ticks.length(); index++) {
      ticks.set(index - 1, ticks.get(index));
    }
    ticks.set(ticks.length() - 1, counts ? 1 : 0);
  }

  public int length() {
    return ticks.length();
  }

  /** The oldest is 0. */
  public boolean counts(int tick) {
    return ticks.get(tick) == 1;
  }

  /** How many of the last so many count. */
  public int amongLast(int count) {
    int sum = 0;
    for (int index = ticks.length() - count; index < ticks.length(); index++) {
      sum += ticks.get(index);
    }
    return sum;
  }

  public boolean isWithinBudget() {
    return amongLast(ticks.length()) <= budget;
  }
}
