package org.gcverify.impl.metronome;

/**
 * The sizes of a Metronome's memory; see specs/shared/Pages.tla. An object's shape is the length of
 * its array of primitives, unless each object is an array of its references.
 */
public final class Layout {
  private final int capacity;
  private final int heapBlocks;
  private final int pageSize;
  private final int longestArray;
  private final int arrayletSize;
  private final int arraylets;
  private final boolean isOfReferences;

  /**
   * Refuses values that make no sense.
   *
   * @param capacity how many objects there can be
   * @param heapBlocks blocks in the mature heap, which comes first; a multiple of the page size
   * @param pageSize blocks on a page; a power of two, and room for the longest array
   */
  public Layout(
      int capacity,
      int heapBlocks,
      int pageSize,
      int longestArray,
      int arrayletSize,
      int arraylets) {
    this(capacity, heapBlocks, pageSize, longestArray, arrayletSize, arraylets, false);
  }

  private Layout(
      int capacity,
      int heapBlocks,
      int pageSize,
      int longestArray,
      int arrayletSize,
      int arraylets,
      boolean isOfReferences) {
    if (Integer.bitCount(pageSize) != 1
        || heapBlocks % pageSize != 0
        || blocksForAny(longestArray, arrayletSize) > pageSize) {
      throw new IllegalArgumentException(
          "the heap must be whole pages, of a power of two that holds any object");
    }
    this.capacity = capacity;
    this.heapBlocks = heapBlocks;
    this.pageSize = pageSize;
    this.longestArray = longestArray;
    this.arrayletSize = arrayletSize;
    this.arraylets = arraylets;
    this.isOfReferences = isOfReferences;
  }

  /** The same, with each object an array of its references. It has longestArray of them. */
  public Layout ofReferences() {
    return new Layout(capacity, heapBlocks, pageSize, longestArray, arrayletSize, arraylets, true);
  }

  public boolean isOfReferences() {
    return isOfReferences;
  }

  /** How many of an object's first fields lie in its arraylets. */
  public int fieldsInArraylets() {
    return isOfReferences ? arrayletsFor(longestArray) * arrayletSize : 0;
  }

  public int shapes() {
    return isOfReferences ? 1 : longestArray + 1;
  }

  public int lengthOf(int shape) {
    return isOfReferences ? longestArray : shape;
  }

  public int capacity() {
    return capacity;
  }

  public int heapBlocks() {
    return heapBlocks;
  }

  public int pageSize() {
    return pageSize;
  }

  public int longestArray() {
    return longestArray;
  }

  public int arrayletSize() {
    return arrayletSize;
  }

  public int arraylets() {
    return arraylets;
  }

  /** The largest size class that arrays up to some length need. */
  public static int blocksForAny(int longestArray, int arrayletSize) {
    int most = 1;
    for (int length = 0; length <= longestArray; length++) {
      most = Math.max(most, classOf(length, arrayletSize));
    }
    return most;
  }

  private static int classOf(int length, int arrayletSize) {
    int words = length / arrayletSize + length % arrayletSize;
    return words <= 1 ? 1 : Integer.highestOneBit(words - 1) * 2;
  }

  public int arrayletsFor(int length) {
    return length / arrayletSize;
  }

  /**
   * The size class of an object: the least power of two with a block for each word of its array.
   */
  public int blocksFor(int length) {
    return classOf(length, arrayletSize);
  }
}
