package org.gcverify.logs;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.gcverify.common.result.Colour;
import org.jspecify.annotations.Nullable;

/** An object of a log, or the holder of all roots. */
final class Node {
  private static final Object ROOTS = new Object();
  private static final int LONGEST_SHOWN = 60;

  /** Past this many fields, a table finds them. */
  private static final int FEW = 8;

  Object id;
  Space space;

  /** The event that made it, or that moved it into its space. */
  Stamp arrived;

  boolean wasPromoted;
  boolean isFree;

  /** If so, it is unreachable, and so is all that refers to it. */
  boolean isKnownDead;

  @Nullable Edge firstIn;
  @Nullable Edge firstOut;
  @Nullable Node before;
  @Nullable Node after;
  @Nullable History history;
  // Plain values, because a marking paints every object, and a store of a reference costs the JVM
  // far more.
  private boolean isMarked;
  private boolean awaitsScan;
  private long colouredAt;
  private String colouredWith = "";

  private @Nullable Map<Object, Edge> fields;

  Node(Object id, Space space, Colour colour, Stamp made) {
    this.id = id;
    this.space = space;
    this.arrived = made;
    paint(colour, made);
  }

  static Node roots() {
    return new Node(ROOTS, new Space(null), Colour.BLACK, new Stamp(0, ""));
  }

  static String shown(Object id) {
    return StringUtils.abbreviate(id.toString(), LONGEST_SHOWN);
  }

  boolean isRoots() {
    return id.equals(ROOTS);
  }

  Colour colour() {
    return Colour.of(isMarked && space.isRecent(colouredAt), awaitsScan);
  }

  /** The event that gave it its colour. */
  Stamp coloured() {
    return new Stamp(colouredAt, colouredWith);
  }

  void paint(Colour newColour, Stamp event) {
    isMarked = newColour != Colour.WHITE;
    awaitsScan = newColour == Colour.GREY;
    colouredAt = event.line();
    if (!colouredWith.equals(event.extras())) {
      colouredWith = event.extras();
    }
  }

  History history() {
    if (history == null) {
      history = new History();
    }
    return history;
  }

  boolean isOldCopy() {
    return firstOut != null && firstOut.label.equals(Edge.FORWARD);
  }

  /** Past any old copies. */
  Node resolved() {
    Node node = this;
    while (node.isOldCopy()) {
      node = requireNonNull(node.firstOut).target;
    }
    return node;
  }

  @Nullable Edge field(Object label) {
    if (fields != null) {
      return fields.get(label);
    }
    int passed = 0;
    Edge edge = firstOut;
    for (; edge != null && !edge.label.equals(label); edge = edge.nextOut) {
      passed++;
    }
    if (passed > FEW) {
      fields = new HashMap<>();
      for (Edge each = firstOut; each != null; each = each.nextOut) {
        fields.put(each.label, each);
      }
    }
    return edge;
  }

  /** The field must be null. */
  void link(Edge edge) {
    edge.nextOut = firstOut;
    if (firstOut != null) {
      firstOut.previousOut = edge;
    }
    firstOut = edge;
    edge.nextIn = edge.target.firstIn;
    if (edge.nextIn != null) {
      edge.nextIn.previousIn = edge;
    }
    edge.target.firstIn = edge;
    if (fields != null) {
      fields.put(edge.label, edge);
    }
  }

  void unlink(Edge edge) {
    if (edge.previousOut == null) {
      firstOut = edge.nextOut;
    } else {
      edge.previousOut.nextOut = edge.nextOut;
    }
    if (edge.nextOut != null) {
      edge.nextOut.previousOut = edge.previousOut;
    }
    if (edge.previousIn == null) {
      edge.target.firstIn = edge.nextIn;
    } else {
      edge.previousIn.nextIn = edge.nextIn;
    }
    if (edge.nextIn != null) {
      edge.nextIn.previousIn = edge.previousIn;
    }
    // A history may keep the edge, which must then keep no other alive.
    edge.previousOut = null;
    edge.nextOut = null;
    edge.previousIn = null;
    edge.nextIn = null;
    if (fields != null) {
      fields.remove(edge.label);
    }
  }

  void giveFieldsTo(Node copy) {
    copy.firstOut = firstOut;
    copy.fields = fields;
    for (Edge edge = firstOut; edge != null; edge = edge.nextOut) {
      edge.holder = copy;
    }
    firstOut = null;
    fields = null;
  }

  @Override
  public String toString() {
    return shown(id);
  }
}
