package org.gcverify.logs;

import org.gcverify.common.result.Colour;
import org.jspecify.annotations.Nullable;

/**
 * The last events of each kind that could explain an object's loss. Only BarrierRuns depends on
 * any.
 */
final class History {
  /** The overwriting of a reference to a white object. */
  record Cut(Stamp at, Edge edge) {}

  /** Of a reference that the marker had yet to reach: in a grey object, or in an unscanned root. */
  @Nullable Cut sureCut;

  /** Of a reference in a white object, which the marker may have been going to reach. */
  @Nullable Cut whiteCut;

  /** Of any reference, while no marking has begun. */
  @Nullable Cut lastCut;

  @Nullable Edge clearedWeak;
  @Nullable Stamp buffered;
  @Nullable Stamp remembered;
  @Nullable Stamp forgotten;

  /** The marking that was under way when it was buffered, and whose end empties the buffer. */
  Space.@Nullable Marking bufferedIn;

  /** The line of its last buffer or remember. */
  long notedAt;

  /** False if a forget has followed that. */
  boolean isNoted;

  /** The event that put it in a buffer, if it is still there for all that the log says. */
  @Nullable Stamp inBufferSince() {
    return bufferedIn == null || bufferedIn.end == null ? buffered : null;
  }

  History copy() {
    History copy = ofBuffer();
    copy.sureCut = sureCut;
    copy.whiteCut = whiteCut;
    copy.clearedWeak = clearedWeak;
    copy.remembered = remembered;
    copy.forgotten = forgotten;
    return copy;
  }

  /** A part that refers to no other object, so that a freed one keeps none in memory. */
  History ofBuffer() {
    History part = new History();
    part.buffered = buffered;
    part.bufferedIn = bufferedIn;
    return part;
  }

  static void noteOverwritten(Edge edge, Stamp at) {
    Node target = edge.target;
    if (edge.isWeak) {
      target.history().clearedWeak = edge;
    } else if (target.space.marking == null) {
      target.history().lastCut = new Cut(at, edge);
    } else if (target.space.marking.end == null && target.colour() == Colour.WHITE) {
      // Whatever the marker had scanned since the edge was written, it would have shaded the
      // target.
      if (edge.holder.isRoots()
          ? !target.space.isSinceMarking(edge.written())
          : edge.holder.colour() == Colour.GREY) {
        target.history().sureCut = new Cut(at, edge);
      } else if (!edge.holder.isRoots() && edge.holder.colour() == Colour.WHITE) {
        target.history().whiteCut = new Cut(at, edge);
      }
    }
  }

  /** What hung from a freed object lost its protection when that did. */
  static void noteFreed(Edge edge) {
    Cut cut = edge.holder.history == null ? null : edge.holder.history.sureCut;
    if (cut != null
        && !edge.isWeak
        && !edge.target.isKnownDead
        && edge.target.colour() == Colour.WHITE) {
      History history = edge.target.history();
      history.sureCut =
          history.sureCut == null || cut.at().isAfter(history.sureCut.at()) ? cut : history.sureCut;
    }
  }
}
