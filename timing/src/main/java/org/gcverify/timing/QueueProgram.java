package org.gcverify.timing;

import org.gcverify.impl.mutator.Mutator;

/**
 * A program whose live data is a queue. A new object dies at once, or takes the place of the
 * oldest.
 */
public final class QueueProgram {
  /** The stack slots that it needs. */
  public static final int SLOTS = 3;

  /** Allocates into a slot. Returns false if there is no room. */
  public interface Allocator {
    boolean allocate(int slot);
  }

  /** Stores one slot into the first field of the object in another. */
  public interface Linker {
    void link(int holder, int source);
  }

  private final Mutator mutator;
  private final int head;
  private final int tail;
  private final int fresh;
  private final Linker linker;
  private double survivors;

  public QueueProgram(Mutator mutator, int firstSlot) {
    this(mutator, firstSlot, (holder, source) -> mutator.store(holder, 0, source));
  }

  public QueueProgram(Mutator mutator, int firstSlot, Linker linker) {
    this.mutator = mutator;
    this.head = firstSlot;
    this.tail = firstSlot + 1;
    this.fresh = firstSlot + 2;
    this.linker = linker;
  }

  /** Makes the queue. One object less than may be live, which leaves room for the newest. */
  public boolean fill(int live, Allocator allocator) {
    for (int made = 1; made < live; made++) {
      if (!allocator.allocate(fresh)) {
        return false;
      }
      if (made == 1) {
        mutator.copy(head, fresh);
      } else {
        linker.link(tail, fresh);
      }
      mutator.copy(tail, fresh);
    }
    mutator.drop(fresh);
    return true;
  }

  /** Makes one object, of which this share survives. Returns false if there is no room. */
  public boolean churn(double survival, Allocator allocator) {
    if (!allocator.allocate(fresh)) {
      return false;
    }
    survivors += survival;
    if (survivors >= 1 && mutator.holds(tail)) {
      survivors--;
      linker.link(tail, fresh);
      mutator.copy(tail, fresh);
      mutator.load(head, head, 0);
    }
    mutator.drop(fresh);
    return true;
  }
}
