package org.gcverify.conformance.explore;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;

/** Packs the words of a state into as few {@code long}s as their declared widths allow. */
public final class StateCodec {
  private final int[] widths;
  private final int[] shifts;
  private final int[] parts;
  // The words from ends[k - 1] up to ends[k] share the k-th long.
  private final int[] ends;

  public StateCodec(int[] widths) {
    this.widths = widths.clone();
    this.shifts = new int[widths.length];
    this.parts = new int[widths.length];
    IntList boundaries = new IntArrayList();
    int used = 0;
    for (int word = 0; word < widths.length; word++) {
      if (used + widths[word] > Long.SIZE) {
        boundaries.add(word);
        used = 0;
      }
      shifts[word] = used;
      parts[word] = boundaries.size();
      used += widths[word];
    }
    boundaries.add(widths.length);
    this.ends = boundaries.toIntArray();
  }

  /** How many {@code long}s a state takes. */
  public int length() {
    return ends.length;
  }

  /** Refuses a word that is wider than declared: two states would merge, and one go unchecked. */
  public void pack(int[] image, long[] packed) {
    long overflow = 0;
    int word = 0;
    for (int part = 0; part < ends.length; part++) {
      long bits = 0;
      for (; word < ends[part]; word++) {
        long value = Integer.toUnsignedLong(image[word]);
        overflow |= value >>> widths[word];
        bits |= value << shifts[word];
      }
      packed[part] = bits;
    }
    refuse(overflow);
  }

  /** Changes one word of a packed state. */
  void patch(long[] packed, int word, int newValue) {
    long value = Integer.toUnsignedLong(newValue);
    refuse(value >>> widths[word]);
    packed[parts[word]] =
        (packed[parts[word]] & ~(((1L << widths[word]) - 1) << shifts[word]))
            | value << shifts[word];
  }

  private static void refuse(long overflow) {
    if (overflow != 0) {
      throw new IllegalStateException("a word of the state is wider than it was declared");
    }
  }

  public void unpack(long[] packed, int[] image) {
    int word = 0;
    for (int part = 0; part < ends.length; part++) {
      for (; word < ends[part]; word++) {
        image[word] = (int) ((packed[part] >>> shifts[word]) & ((1L << widths[word]) - 1));
      }
    }
  }
}
