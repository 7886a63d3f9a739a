package org.gcverify.explorer.symbolic;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/** A node in the making. Each level has one, since an operation recurses only downward. */
final class Draft {
  private final Diagrams diagrams;
  private final BitSet values = new BitSet();
  private int[] children = {};
  private int[] edges = {};

  Draft(Diagrams diagrams) {
    this.diagrams = diagrams;
  }

  int below(int value) {
    return values.get(value) ? children[value] : Diagrams.EMPTY;
  }

  /** The set must not be empty. */
  void put(int value, int set) {
    if (value >= children.length) {
      children = IntArrays.grow(children, value + 1);
      edges = new int[2 * children.length];
    }
    values.set(value);
    children[value] = set;
  }

  int node() {
    int length = 0;
    for (int value = values.nextSetBit(0); value >= 0; value = values.nextSetBit(value + 1)) {
      edges[length++] = value;
      edges[length++] = children[value];
    }
    return diagrams.node(edges, length);
  }

  void replaceAll(IntUnaryOperator change) {
    values.stream().forEach(value -> children[value] = change.applyAsInt(children[value]));
  }

  void clear() {
    values.clear();
  }
}
