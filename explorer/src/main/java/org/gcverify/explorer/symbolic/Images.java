package org.gcverify.explorer.symbolic;

import java.util.function.IntConsumer;
import org.gcverify.explorer.symbolic.Relations.Move;
import org.gcverify.explorer.symbolic.Relations.Relation;

/** Where some cases lead from a set. */
final class Images {
  private final Diagrams diagrams;
  private final Relations relations;
  private final IntConsumer meter;
  private final Draft[] drafts;

  /** The meter hears of each so many edges of work. */
  Images(Diagrams diagrams, Relations relations, IntConsumer meter) {
    this.diagrams = diagrams;
    this.relations = relations;
    this.meter = meter;
    this.drafts = diagrams.drafts();
  }

  int of(int level, int set, Relation cases) {
    if (cases.equals(relations.identity)) {
      return set;
    }
    int image = diagrams.memos[level].get(Memo.IMAGE, set, cases.number);
    if (image == Memo.UNKNOWN) {
      int size = diagrams.size(set);
      meter.accept(size);
      for (int edge = 0; edge < size; edge++) {
        int value = diagrams.value(set, edge);
        if (cases.level > level) {
          add(level, value, diagrams.child(set, edge), cases);
        } else {
          for (Move move : relations.movesOf(cases, value)) {
            add(level, move.value(), diagrams.child(set, edge), move.rest());
          }
        }
      }
      image = drafts[level].node();
      drafts[level].clear();
      diagrams.memos[level].put(Memo.IMAGE, set, cases.number, image);
    }
    return image;
  }

  private void add(int level, int value, int below, Relation rest) {
    int image = of(level + 1, below, rest);
    if (image != Diagrams.EMPTY) {
      drafts[level].put(value, diagrams.union(level + 1, drafts[level].below(value), image));
    }
  }

  /** Changes a vector of the image, from a level on, into one of the set that leads to it. */
  void undo(int level, int set, Relation cases, int[] vector) {
    for (int edge = 0; !cases.equals(relations.identity); edge++) {
      int value = diagrams.value(set, edge);
      int below = diagrams.child(set, edge);
      for (Move move : relations.movesAt(level, cases, value)) {
        if (move.value() == vector[level]
            && diagrams.contains(level + 1, of(level + 1, below, move.rest()), vector)) {
          undo(level + 1, below, move.rest(), vector);
          vector[level] = value;
          return;
        }
      }
    }
  }
}
