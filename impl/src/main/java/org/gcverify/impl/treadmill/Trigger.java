package org.gcverify.impl.treadmill;

import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.memory.Table;

/** When a cycle must begin (5.4): MustCollect in specs/treadmill/Treadmill.tla. */
final class Trigger {
  private final int blocks;
  private final int lists;
  private final int gcRatio;
  private final boolean sums;
  // Blocks, by list.
  private final Table allocated;
  private final Table marked;

  Trigger(Memory memory, Blueprint blueprint) {
    this.blocks = blueprint.bounds().objects();
    this.lists = blueprint.number("lists");
    this.gcRatio = blueprint.number("gc-ratio");
    this.sums = blueprint.text("trigger").equals("sum");
    this.allocated = new Table(memory, lists, blocks);
    this.marked = new Table(memory, lists, blocks);
  }

  void countAllocated(int list) {
    allocated.set(list, allocated.get(list) + 1);
  }

  void countMarked(int list) {
    marked.set(list, marked.get(list) + 1);
  }

  void keepMarked() {
    for (int list = 0; list < lists; list++) {
      allocated.set(list, marked.get(list));
      marked.set(list, 0);
    }
  }

  boolean isReached() {
    long sum = 0;
    for (int list = 0; list < lists; list++) {
      int free = (blocks + lists - 1 - list) / lists - allocated.get(list);
      long shortfall = allocated.get(list) - (long) gcRatio * free;
      if (!sums && allocated.get(list) > 0 && shortfall >= 0) {
        return true;
      }
      sum += (list + 1) * shortfall;
    }
    return sums && sum >= 0;
  }
}
