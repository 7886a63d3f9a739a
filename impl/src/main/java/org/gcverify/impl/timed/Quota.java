package org.gcverify.impl.timed;

/**
 * What a program may do in some blocks in a row, which go by their numbers.
 *
 * @param live how many objects in them may be reachable
 * @param ticks the program's own, from one allocation in them to the next
 */
public record Quota(int first, int last, int live, int ticks) {
  public boolean covers(int block) {
    return first <= block && block <= last;
  }

  /** With the bit of each block's number. */
  long blocks() {
    return (2L << last) - (1L << first);
  }
}
