package org.gcverify.logs;

import java.util.ArrayList;
import java.util.List;
import org.gcverify.common.result.Colour;
import org.jspecify.annotations.Nullable;

/**
 * A part of the heap that can be marked alone. It lists its objects, but for those known to be
 * dead.
 */
final class Space {
  /** One marking, of this space or of the whole heap. */
  static final class Marking {
    final Stamp begin;

    @Nullable Stamp end;

    Marking(Stamp begin) {
      this.begin = begin;
    }
  }

  /** The last that made its objects white. */
  @Nullable Marking marking;

  private @Nullable Node first;

  Space(@Nullable Marking marking) {
    this.marking = marking;
  }

  /** Whether an event has come since its objects were last made white. */
  boolean isRecent(@Nullable Stamp event) {
    return event != null && isRecent(event.line());
  }

  boolean isRecent(long line) {
    return marking == null || line > marking.begin.line();
  }

  void add(Node node) {
    node.before = null;
    node.after = first;
    if (first != null) {
      first.before = node;
    }
    first = node;
  }

  void remove(Node node) {
    if (node.before == null) {
      first = node.after;
    } else {
      node.before.after = node.after;
    }
    if (node.after != null) {
      node.after.before = node.before;
    }
    node.before = null;
    node.after = null;
  }

  /** The newest first. */
  List<Node> whiteObjects() {
    List<Node> white = new ArrayList<>();
    for (Node node = first; node != null; node = node.after) {
      if (node.colour() == Colour.WHITE) {
        white.add(node);
      }
    }
    return white;
  }
}
