package org.gcverify.impl.refcount;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.Objects;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.mutator.Mutator;

/**
 * Objects with more fields than a block has, made of several blocks (Kaur, 3.5). They are built
 * from a mutator's ordinary operations, so whatever holds of the most general mutator holds of
 * them. Arguments are stack slots.
 */
public final class LargeObjects {
  /** How the blocks hang together. */
  public enum Form {
    /** Each block's last field leads to the next block. */
    CHAINED,
    /** A tree of blocks, so that every field is equally far away. */
    INDEXED
  }

  private final Collector collector;
  private final Mutator mutator;
  private final Form form;
  private final int length;
  private final int width;

  /** For objects of so many fields. A block must have at least two. */
  public LargeObjects(Collector collector, Mutator mutator, Form form, int length) {
    this.collector = collector;
    this.mutator = mutator;
    this.form = form;
    this.length = length;
    this.width = collector.machine().bounds().fields();
    if (width < 2) {
      throw new IllegalArgumentException("a block needs at least two fields");
    }
  }

  /** Makes one with null fields. It overwrites two more slots, {@code scratch} and the next. */
  public void allocate(int target, int scratch) {
    allocateBlock(target);
    for (int index = 0; index < length; index++) {
      locate(target, index, scratch, true);
    }
    mutator.drop(scratch);
    mutator.drop(scratch + 1);
  }

  public void load(int target, int holder, int index, int scratch) {
    mutator.load(target, scratch, locate(holder, index, scratch, false));
    mutator.drop(scratch);
  }

  public void store(int holder, int index, int source, int scratch) {
    mutator.store(scratch, locate(holder, index, scratch, false), source);
    mutator.drop(scratch);
  }

  /**
   * Puts the block that has a field into the scratch slot, and returns the field's number there.
   */
  private int locate(int holder, int index, int scratch, boolean builds) {
    Objects.checkIndex(index, length);
    mutator.copy(scratch, holder);
    if (form == Form.CHAINED) {
      for (int link = 0; link < index / (width - 1); link++) {
        descend(width - 1, scratch, builds);
      }
      return index % (width - 1);
    }
    int span = 1;
    while ((long) span * width < length) {
      span *= width;
    }
    for (; span > 1; span /= width) {
      descend(index / span % width, scratch, builds);
    }
    return index % width;
  }

  private void descend(int field, int scratch, boolean builds) {
    if (builds) {
      mutator.load(scratch + 1, scratch, field);
      if (!mutator.holds(scratch + 1)) {
        allocateBlock(scratch + 1);
        mutator.store(scratch, field, scratch + 1);
      }
    }
    mutator.load(scratch, scratch, field);
  }

  private void allocateBlock(int target) {
    int block = collector.nextFreeBlock(NULL);
    if (block == NULL) {
      throw new IllegalStateException("the heap is full");
    }
    mutator.allocate(target, block);
  }
}
