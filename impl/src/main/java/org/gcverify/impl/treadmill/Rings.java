package org.gcverify.impl.treadmill;

import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.memory.Table;

/**
 * Circular doubly linked lists of blocks, each through a head node of its own. Blocks go by their
 * numbers, from 1.
 */
public final class Rings {
  private static final int MOST_PACKED_BITS = 15;

  private final int blocks;
  private final int bits;
  private final boolean isPacked;
  private final Table links;

  /**
   * If {@code packs} (4.6), a node's two links share a word, for which the heap must be one segment
   * of 32,000 blocks.
   */
  Rings(Memory memory, int blocks, int rings, boolean packs) {
    int nodes = blocks + 1 + rings;
    this.blocks = blocks;
    this.bits = Memory.bitsFor(nodes);
    this.isPacked = packs;
    if (packs && bits > MOST_PACKED_BITS) {
      throw new IllegalArgumentException("too many blocks for packed headers");
    }
    this.links =
        new Table(memory, packs ? nodes : 2 * nodes, packs ? (1 << (2 * bits)) - 1 : nodes);
    for (int ring = 0; ring < rings; ring++) {
      join(head(ring), head(ring));
    }
  }

  /** The first block of a ring, or 0. */
  public int first(int ring) {
    return after(head(ring));
  }

  /** The next block of a ring, or 0. */
  public int after(int node) {
    return next(node) > blocks ? 0 : next(node);
  }

  /** Whether each link from a node has its link back. */
  public boolean isLinkedBack(int node) {
    return previous(next(node)) == node && next(previous(node)) == node;
  }

  /** One more than the last node. The heads follow the blocks. */
  public int nodes() {
    return isPacked ? links.length() : links.length() / 2;
  }

  void append(int ring, int block) {
    join(previous(head(ring)), block);
    join(block, head(ring));
  }

  void moveTo(int ring, int block) {
    join(previous(block), next(block));
    append(ring, block);
  }

  /** Moves all of one ring to the end of another, in constant time. */
  void splice(int from, int to) {
    if (first(from) != 0) {
      int last = previous(head(from));
      join(previous(head(to)), first(from));
      join(last, head(to));
      join(head(from), head(from));
    }
  }

  private int head(int ring) {
    return blocks + 1 + ring;
  }

  public int next(int node) {
    return isPacked ? links.get(node) & ((1 << bits) - 1) : links.get(2 * node);
  }

  public int previous(int node) {
    return isPacked ? links.get(node) >>> bits : links.get(2 * node + 1);
  }

  /** Sets both links of a node, and no other's. */
  public void relink(int node, int before, int after) {
    if (isPacked) {
      links.set(node, before << bits | after);
    } else {
      links.set(2 * node, after);
      links.set(2 * node + 1, before);
    }
  }

  private void join(int before, int after) {
    relink(before, previous(before), after);
    relink(after, before, next(after));
  }
}
