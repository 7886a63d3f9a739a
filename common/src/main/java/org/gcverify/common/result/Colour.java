package org.gcverify.common.result;

import org.gcverify.common.input.Spelling;

/** Public API: an object's colour in a marking. */
public enum Colour {
  WHITE,
  GREY,
  BLACK;

  /** The colour of an object with a mark, which may be on the work list or under scan. */
  public static Colour of(boolean isMarked, boolean awaitsScan) {
    if (!isMarked) {
      return WHITE;
    }
    return awaitsScan ? GREY : BLACK;
  }

  @Override
  public String toString() {
    return Spelling.fold(name());
  }
}
