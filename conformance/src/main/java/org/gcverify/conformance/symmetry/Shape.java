package org.gcverify.conformance.symmetry;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;

/**
 * Public API: a small graph with labelled nodes, which can renumber itself so that graphs of the
 * same shape become equal. Nodes count from 1, and an edge to 0 is null. Nothing here allocates.
 *
 * <p>A node changes places only within its group, a run of nodes with as many edges each. Its edges
 * change places only on their own side of its split.
 */
public final class Shape {
  // Past this, one shape may keep several forms. That costs states, but each is still a renaming.
  private static final int MOST_ORDERS = 720;
  private static final int LABEL = 0;
  private static final int SPLIT = 1;
  private static final int EDGES = 2;

  private final int nodes;
  // Node n is the words from start[n] up to start[n + 1].
  private final int[] start;
  private final int[] group;
  private final long[] colour;
  private final long[] neighbours;
  private final int[] order;
  private final int[] place;
  private int[] words;
  private int[] best;
  private int[] trial;
  private int ordersTried;

  /** A graph with so many edges from each node. Each node is alone in its group. */
  public Shape(int... degrees) {
    this.nodes = degrees.length;
    this.start = new int[nodes + 2];
    this.group = new int[nodes + 1];
    for (int node = 1; node <= nodes; node++) {
      start[node + 1] = start[node] + EDGES + degrees[node - 1];
      group[node] = node;
    }
    this.colour = new long[nodes + 1];
    this.neighbours = new long[nodes + 1];
    this.order = new int[nodes + 1];
    this.place = new int[nodes + 1];
    this.words = new int[start[nodes + 1]];
    this.best = new int[words.length];
    this.trial = new int[words.length];
  }

  /** Makes a group of the nodes from one up to, but without, another. */
  public void group(int from, int to) {
    for (int node = from; node < to; node++) {
      group[node] = from;
    }
  }

  /** Labels a node, and splits off its first so many edges. */
  public void describe(int node, int label, int split) {
    words[start[node] + LABEL] = label;
    words[start[node] + SPLIT] = split;
  }

  public int label(int node) {
    return words[start[node] + LABEL];
  }

  public void link(int node, int edge, int target) {
    words[start[node] + EDGES + edge] = target;
  }

  public int target(int node, int edge) {
    return words[start[node] + EDGES + edge];
  }

  /** Gives two nodes of a group each other's number. */
  public void exchange(int one, int other) {
    for (int node = 1; node <= nodes; node++) {
      order[node] = node;
    }
    swapInOrder(one, other);
    renumberInto(best);
    becomeBest();
  }

  /** Sorts the nodes by what surrounds them, and tries each order of those that look alike. */
  public void canonize() {
    for (int node = 1; node <= nodes; node++) {
      colour[node] = HashCommon.mix((long) label(node) << Integer.SIZE | group[node]);
      order[node] = node;
    }
    refine();
    if (firstTie(1) < nodes) {
      refine();
    }
    renumberInto(best);
    if (firstTie(1) < nodes) {
      ordersTried = 0;
      tryOrdersFrom(1);
    }
    becomeBest();
  }

  /** Mixes each node's neighbours into its colour, and sorts each group by colour. */
  private void refine() {
    Arrays.fill(neighbours, 0);
    for (int node = 1; node <= nodes; node++) {
      int split = start[node] + EDGES + words[start[node] + SPLIT];
      for (int word = start[node] + EDGES; word < start[node + 1]; word++) {
        int target = words[word];
        if (target != 0) {
          long edge = HashCommon.mix(3 * colour[node] + colour[target] + (word < split ? 1 : 0));
          neighbours[node] += edge;
          neighbours[target] += Long.rotateLeft(edge, 17);
        }
      }
    }
    for (int node = 1; node <= nodes; node++) {
      colour[node] += neighbours[node];
    }
    for (int sorted = 2; sorted <= nodes; sorted++) {
      for (int at = sorted; at > group[at] && colour[order[at - 1]] > colour[order[at]]; at--) {
        swapInOrder(at - 1, at);
      }
    }
  }

  /** The first place from this one whose node looks like the next; or else the last place. */
  private int firstTie(int from) {
    int at = from;
    // Among nodes without neighbours, every order gives the same graph.
    while (at < nodes && !(lookAlike(at, at + 1) && neighbours[order[at]] != 0)) {
      at++;
    }
    return at;
  }

  private boolean lookAlike(int at, int other) {
    return colour[order[at]] == colour[order[other]] && group[at] == group[other];
  }

  private void tryOrdersFrom(int from) {
    int at = firstTie(from);
    if (at == nodes) {
      ordersTried++;
      renumberInto(trial);
      if (Arrays.compare(trial, best) < 0) {
        System.arraycopy(trial, 0, best, 0, best.length);
      }
      return;
    }
    for (int other = at;
        other <= nodes && lookAlike(at, other) && ordersTried < MOST_ORDERS;
        other++) {
      swapInOrder(at, other);
      tryOrdersFrom(at + 1);
      swapInOrder(at, other);
    }
  }

  private void renumberInto(int[] form) {
    for (int at = 1; at <= nodes; at++) {
      place[order[at]] = at;
    }
    for (int at = 1; at <= nodes; at++) {
      int shift = start[order[at]] - start[at];
      form[start[at] + LABEL] = words[start[at] + shift + LABEL];
      form[start[at] + SPLIT] = words[start[at] + shift + SPLIT];
      int first = start[at] + EDGES;
      int split = first + form[start[at] + SPLIT];
      for (int word = first; word < start[at + 1]; word++) {
        insert(form, word < split ? first : split, word, place[words[word + shift]]);
      }
    }
  }

  /** Adds a target to those from one word up to another, which stay in falling order. */
  private static void insert(int[] form, int from, int to, int target) {
    int word = to;
    for (; word > from && form[word - 1] < target; word--) {
      form[word] = form[word - 1];
    }
    form[word] = target;
  }

  private void swapInOrder(int at, int other) {
    int node = order[at];
    order[at] = order[other];
    order[other] = node;
  }

  private void becomeBest() {
    int[] former = words;
    words = best;
    best = former;
  }
}
