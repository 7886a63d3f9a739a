package org.gcverify.impl.racing;

import org.gcverify.impl.memory.Heap;

/**
 * The bits of a header (3.4), and of a heaplet's epoch. Which of two colours is black depends on
 * the epoch's sense, so one store makes a heaplet white. A new or a retired object has no colour.
 */
final class Headers {
  static final int FLAGS = 4;
  static final int GREY = 3 * Heap.FIRST_FLAG;
  static final int CROSS = 4 * Heap.FIRST_FLAG;
  static final int RETIRED = 2 * CROSS;

  static final int SENSE = 1;
  static final int MARKING = 2;

  private static final String[] COLOURS = {"no colour", "mark 0", "mark 1", "grey"};

  private Headers() {}

  static int black(int epoch) {
    return Heap.FIRST_FLAG << (epoch & SENSE);
  }

  static int white(int epoch) {
    return GREY - black(epoch);
  }

  static boolean isMarking(int epoch) {
    return (epoch & MARKING) != 0;
  }

  static int colourOf(int header) {
    return header & GREY;
  }

  static int painted(int header, int colour) {
    return (header & ~GREY) | colour;
  }

  static String text(int header) {
    if (header == 0 || (header & RETIRED) != 0) {
      return header == 0 ? "free" : "retired";
    }
    return COLOURS[colourOf(header) / Heap.FIRST_FLAG] + ((header & CROSS) == 0 ? "" : ", cross");
  }

  static String epochText(int epoch) {
    return (isMarking(epoch) ? "marking with " : "not marking; black is ")
        + "mark "
        + (epoch & SENSE);
  }
}
