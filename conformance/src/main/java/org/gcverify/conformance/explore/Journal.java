package org.gcverify.conformance.explore;

import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.memory.Rewind;

/**
 * Hears the writes to one memory, and makes each in a packed state too. A step writes a few words
 * of many, so its successor is ready as it ends.
 */
final class Journal implements Memory.Bus {
  private final Memory memory;
  private final int offset;
  private final long[] packed;
  private final StateCodec.Place[] places;
  private final int[] excesses;
  private int changes;
  private int excess;

  /** The memory's words begin at an offset in each image. */
  Journal(Memory memory, int offset, StateCodec codec, long[] packed) {
    this.memory = memory;
    this.offset = offset;
    this.packed = packed;
    this.places = new StateCodec.Place[memory.size()];
    this.excesses = new int[memory.size()];
    for (int address = 0; address < memory.size(); address++) {
      places[address] = codec.placeOf(offset + address);
      excesses[address] = (int) (-1L << memory.width(address));
    }
    memory.routeThrough(this);
  }

  @Override
  public void store(int[] words, int address, int value) {
    int old = words[address];
    words[address] = value;
    // By a sum, so that a word which is too wide only for a while leaves no trace.
    places[address].add(packed, Integer.toUnsignedLong(value) - Integer.toUnsignedLong(old));
    excess |= value & excesses[address];
    changes |= value ^ old;
  }

  boolean isEmpty() {
    return changes == 0;
  }

  /** Whether a word has been wider than declared, so that the packed state may be wrong. */
  boolean wasTooWide() {
    return excess != 0;
  }

  /** Puts the memory back, but not the packed state. */
  void undo(int[] image) {
    if (changes != 0) {
      Rewind.to(image, offset, memory);
      changes = 0;
      excess = 0;
    }
  }
}
