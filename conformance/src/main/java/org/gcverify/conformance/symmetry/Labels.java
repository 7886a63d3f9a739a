package org.gcverify.conformance.symmetry;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.Memory;

/** All that goes with a block and names no other, as one number: its header, words and sets. */
final class Labels {
  static final int MOST_BITS = 31;

  /** Some bits for each block. */
  interface Part {
    int of(int block);

    void set(int block, int value);
  }

  private final Memory memory;
  private final Heap heap;
  private Part[] parts = {};
  private int[] widths = {};

  Labels(Memory memory, Heap heap) {
    this.memory = memory;
    this.heap = heap;
  }

  void add(int width, Part part) {
    if (memory.width(heap.firstBlock()) + Arrays.stream(widths).sum() + width > MOST_BITS) {
      throw new IllegalArgumentException(
          "a renaming can carry " + MOST_BITS + " bits with each block, its header among them");
    }
    parts = Arrays.copyOf(parts, parts.length + 1);
    widths = Arrays.copyOf(widths, parts.length);
    parts[parts.length - 1] = part;
    widths[parts.length - 1] = width;
  }

  void addWord(IntUnaryOperator placeOf) {
    int[] places = new int[heap.globals()];
    for (int block = heap.firstBlock(); block != Memory.NULL; block = heap.blockAfter(block)) {
      places[block] = placeOf.applyAsInt(block);
    }
    add(
        memory.width(places[heap.firstBlock()]),
        new Part() {
          @Override
          public int of(int block) {
            return memory.get(places[block]);
          }

          @Override
          public void set(int block, int value) {
            memory.set(places[block], value);
          }
        });
  }

  int of(int block) {
    int label = heap.header(block);
    for (int index = 0; index < parts.length; index++) {
      label = label << widths[index] | parts[index].of(block);
    }
    return label;
  }

  void set(int block, int label) {
    int rest = label;
    for (int index = parts.length - 1; index >= 0; index--) {
      parts[index].set(block, rest & ((1 << widths[index]) - 1));
      rest >>>= widths[index];
    }
    // The heap must hear of a block that becomes free or used, for its free list.
    if ((rest & Heap.IN_USE) == 0 && heap.isInUse(block)) {
      heap.release(block);
    } else if ((rest & Heap.IN_USE) != 0 && !heap.isInUse(block)) {
      heap.claim(block, 0);
    }
    heap.setHeader(block, rest);
  }
}
