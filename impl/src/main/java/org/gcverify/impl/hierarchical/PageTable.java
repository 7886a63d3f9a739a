package org.gcverify.impl.hierarchical;

import static org.gcverify.impl.memory.Memory.NULL;

import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.Table;

/**
 * Which heaplet each page belongs to (3.4), and how many scans hold it (3.2). A page goes by the
 * address of its first block. A heaplet's last page may be short.
 */
public final class PageTable {
  private final Heap heap;
  private final int pageSize;
  private final Table holds;
  // By block number. These are fixed once a heaplet exists, so they are no part of the state.
  private final int[] heapletOfBlock;
  private final int[] pageOfBlock;
  private int blocksMapped;

  PageTable(Machine machine, int pageSize) {
    int blocks = machine.bounds().objects();
    this.heap = machine.heap();
    this.pageSize = pageSize;
    this.holds = new Table(machine.memory(), blocks + 1, Hierarchy.MOST_HEAPLETS + 1);
    this.heapletOfBlock = new int[blocks + 2];
    this.pageOfBlock = new int[blocks + 1];
  }

  /** Gives a heaplet the next so many blocks, and returns the address of the first. */
  int map(int heaplet, int blocks) {
    int unmapped = pageOfBlock.length - 1 - blocksMapped;
    if (blocks < 0 || blocks > unmapped) {
      throw new IllegalArgumentException(
          "a heaplet of " + blocks + " objects does not fit; " + unmapped + " are left");
    }
    int first = blocksMapped + 1;
    for (int offset = 0; offset < blocks; offset++) {
      heapletOfBlock[first + offset] = heaplet;
      pageOfBlock[first + offset] = first + offset - offset % pageSize;
    }
    blocksMapped += blocks;
    return heap.addressOf(first);
  }

  /** The heaplet's index. The static fields are the root's, whose index is 0. */
  int heapletOf(int address) {
    return heapletOfBlock[heap.blockOf(address)];
  }

  void hold(int object, int change) {
    if (object != heap.globals()) {
      int page = pageOfBlock[heap.blockOf(object)];
      holds.set(page, holds.get(page) + change);
    }
  }

  public boolean isHeld(int object) {
    return holds.get(pageOfBlock[heap.blockOf(object)]) > 0;
  }

  /** The hold count of the page that begins with a block; 0 if none does. */
  public int holdsFrom(int block) {
    return holds.get(heap.blockOf(block));
  }

  boolean onOnePage(int block, int other) {
    return other != NULL
        && other != heap.globals()
        && pageOfBlock[heap.blockOf(block)] == pageOfBlock[heap.blockOf(other)];
  }
}
