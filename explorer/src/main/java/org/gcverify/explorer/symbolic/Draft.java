package org.gcverify.explorer.symbolic;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** A node in the making. Each level has one, since an operation recurses only downward. */
final class Draft {
  private final Diagrams diagrams;
  private final IntArrayList values = new IntArrayList();
  private int[] children = {};
  private int[] edges = {};

  Draft(Diagrams diagrams) {
    this.diagrams = diagrams;
  }

  int below(int value) {
    return value < children.length ? children[value] : Diagrams.EMPTY;
  }

  /** The set must not be empty. */
  void put(int value, int set) {
    children = IntArrays.grow(children, value + 1);
    if (children[value] == Diagrams.EMPTY) {
      values.add(value);
    }
    children[value] = set;
  }

  int node() {
    int[] sorted = values.elements();
    Arrays.sort(sorted, 0, values.size());
    edges = IntArrays.grow(edges, 2 * values.size());
    for (int edge = 0; edge < values.size(); edge++) {
      edges[2 * edge] = sorted[edge];
      edges[2 * edge + 1] = children[sorted[edge]];
    }
    return diagrams.node(edges, 2 * values.size());
  }

  void replaceAll(IntUnaryOperator change) {
    values.forEach(value -> children[value] = change.applyAsInt(children[value]));
  }

  void clear() {
    for (int edge = 0; edge < values.size(); edge++) {
      children[values.getInt(edge)] = Diagrams.EMPTY;
    }
    values.clear();
  }
}
