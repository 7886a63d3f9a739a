package org.gcverify.conformance.design;

import org.gcverify.conformance.input.Spelling;
import org.gcverify.impl.tracing.FieldCursor;
import org.gcverify.impl.tracing.Marks;

/** An object's colour in a marking. */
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

  public static Colour of(Marks marks, FieldCursor cursor, int address) {
    return of(
        marks.blockIsMarked(address), marks.grey().contains(address) || cursor.object() == address);
  }

  @Override
  public String toString() {
    return Spelling.fold(name());
  }
}
