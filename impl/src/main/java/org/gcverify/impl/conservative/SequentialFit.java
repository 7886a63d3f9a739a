package org.gcverify.impl.conservative;

import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.IndexSet;
import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.memory.Register;
import org.gcverify.impl.memory.Table;

/**
 * First, next or best fit, with boundary tags. Each step is the action of that name in
 * specs/conservative/SequentialFit.tla.
 */
public final class SequentialFit {
  /** Which of the chunks that are large enough is taken. */
  public enum Fit {
    FIRST,
    NEXT,
    BEST
  }

  /** What {@link #allocate} returns when no chunk is large enough. */
  public static final int NO_ROOM = IndexSet.NONE;

  private final Machine machine = Machine.withoutHeap();
  private final Fit fit;
  private final int words;
  private final boolean coalesces;
  private final boolean keepsRemainder;
  private final boolean splitsExactly;
  private final IndexSet freeList;
  // The size of the chunk that begins at a word, or that ends with it; 0 if there is none.
  private final Table usedFrom;
  private final Table freeFrom;
  private final Table freeTo;
  private final Register rover;

  public SequentialFit(Blueprint blueprint) {
    Memory memory = machine.memory();
    this.fit = blueprint.choice("fit", Fit.values());
    this.words = blueprint.number("arena-words");
    this.coalesces = blueprint.isOn("coalesce");
    this.keepsRemainder = blueprint.isOn("keep-remainder");
    this.splitsExactly = blueprint.isOn("split-exactly");
    this.freeList = new IndexSet(memory, words);
    this.usedFrom = new Table(memory, words, words);
    this.freeFrom = new Table(memory, words, words);
    this.freeTo = new Table(memory, words, words);
    this.rover = new Register(memory, words);
    link(0, words);
    Actor program = machine.actors().get(0);
    int largest = blueprint.number("largest-request");
    // If a request does not fit, no larger one does. Operands count from 1, and words from 0.
    program.stepForAny(
        "Allocate",
        () -> true,
        size -> size <= largest && search(size) != NO_ROOM ? size : Action.NONE,
        this::allocate);
    program.stepForAny(
        "Free", () -> true, from -> nextUsed(from - 1) + 1, operand -> free(operand - 1));
  }

  public Machine machine() {
    return machine;
  }

  public int words() {
    return words;
  }

  public int usedFrom(int start) {
    return usedFrom.get(start);
  }

  public int freeFrom(int start) {
    return freeFrom.get(start);
  }

  public int rover() {
    return rover.get();
  }

  /** Returns the first word of the new chunk, or {@link #NO_ROOM}. */
  public int allocate(int size) {
    int start = search(size);
    if (start != NO_ROOM) {
      machine.say("allocates {number} words at {number}", size, start);
      int end = start + unlink(start);
      int rest = start + size - (splitsExactly ? 0 : 1);
      if (end > start + size && keepsRemainder) {
        link(rest, end - rest);
      }
      usedFrom.set(start, size);
      rover.set(fit == Fit.NEXT ? (start + size) % words : 0);
    }
    return start;
  }

  public void free(int start) {
    machine.say("frees the chunk at {number}", start);
    int from = start;
    int to = start + usedFrom(start);
    usedFrom.set(start, 0);
    if (coalesces && to < words && freeFrom(to) > 0) {
      to += unlink(to);
    }
    if (coalesces && from > 0 && freeTo.get(from - 1) > 0) {
      from -= unlink(from - freeTo.get(from - 1));
    }
    link(from, to - from);
  }

  private int search(int size) {
    int found = searchFrom(rover(), size);
    return found == NO_ROOM && rover() > 0 ? searchFrom(0, size) : found;
  }

  private int searchFrom(int from, int size) {
    int best = NO_ROOM;
    for (int start = freeList.next(from); start != NO_ROOM; start = freeList.next(start + 1)) {
      if (freeFrom(start) >= size && (best == NO_ROOM || freeFrom(start) < freeFrom(best))) {
        best = start;
        if (fit != Fit.BEST || freeFrom(start) == size) {
          break;
        }
      }
    }
    return best;
  }

  private int nextUsed(int from) {
    for (int start = from; start < words; start++) {
      if (usedFrom(start) > 0) {
        return start;
      }
    }
    return NO_ROOM;
  }

  private void link(int start, int size) {
    freeList.add(start);
    freeFrom.set(start, size);
    freeTo.set(start + size - 1, size);
  }

  private int unlink(int start) {
    int size = freeFrom(start);
    freeList.remove(start);
    freeFrom.set(start, 0);
    freeTo.set(start + size - 1, 0);
    return size;
  }
}
