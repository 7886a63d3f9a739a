package org.gcverify.conformance.explore;

import org.gcverify.impl.memory.Memory;

/**
 * The words of one memory that a step has written. A step writes a few of many, so only those are
 * packed and undone.
 */
final class Journal implements Memory.Bus {
  private final int offset;
  private final boolean[] isWritten;
  private final int[] written;
  private int count;
  private int[] words = new int[0];

  /** The memory's words begin at an offset in each image. */
  Journal(Memory memory, int offset) {
    this.offset = offset;
    this.isWritten = new boolean[memory.size()];
    this.written = new int[memory.size()];
  }

  @Override
  public void store(int[] memory, int address, int value) {
    if (memory[address] != value) {
      memory[address] = value;
      if (!isWritten[address]) {
        isWritten[address] = true;
        written[count++] = address;
        words = memory;
      }
    }
  }

  boolean isEmpty() {
    return count == 0;
  }

  /** Updates a packed image. Returns whether any word differs from that image. */
  boolean patch(int[] image, StateCodec codec, long[] packed) {
    boolean differs = false;
    for (int index = 0; index < count; index++) {
      int address = written[index];
      differs |= words[address] != image[offset + address];
      codec.patch(packed, offset + address, words[address]);
    }
    return differs;
  }

  void undo(int[] image) {
    while (count > 0) {
      int address = written[--count];
      words[address] = image[offset + address];
      isWritten[address] = false;
    }
  }
}
