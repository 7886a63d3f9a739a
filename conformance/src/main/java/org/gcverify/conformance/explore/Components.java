package org.gcverify.conformance.explore;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.BitSet;
import java.util.function.Consumer;
import org.gcverify.common.result.Limits;

/** Tarjan's strongly connected components of a part of a state space, without recursion. */
final class Components {
  private static final int DONE = Integer.MAX_VALUE;

  private final StateSpace space;
  private final BitSet within;
  // 0 before a state is visited; then the least visit number that it is known to reach; then DONE.
  private final int[] low;
  private final IntArrayList open = new IntArrayList();
  // For each state on the search path: its number, its visit number, and where its edges begin.
  private final IntArrayList path = new IntArrayList();
  private final IntArrayList edges = new IntArrayList();
  private int visits;

  private Components(StateSpace space, BitSet within) {
    this.space = space;
    this.within = within;
    this.low = new int[space.store().size()];
  }

  /**
   * Passes on each component of the graph that some states induce. Returns false if time ran out.
   */
  static boolean forEach(
      StateSpace space, BitSet within, Limits limits, Consumer<IntList> visitor) {
    Components search = new Components(space, within);
    long rounds = 0;
    for (int root = within.nextSetBit(0); root >= 0; root = within.nextSetBit(root + 1)) {
      if (search.low[root] == 0) {
        search.enter(root);
      }
      while (!search.path.isEmpty()) {
        if (rounds++ % 4096 == 0 && limits.expired()) {
          return false;
        }
        search.advance(visitor);
      }
    }
    return true;
  }

  private void enter(int state) {
    low[state] = ++visits;
    open.push(state);
    path.push(state);
    path.push(visits);
    path.push(edges.size());
    space.forEachMove(
        state,
        (step, next) -> {
          if (within.get(next) && low[next] != DONE) {
            edges.push(next);
          }
        });
  }

  private void advance(Consumer<IntList> visitor) {
    int state = path.peekInt(2);
    if (edges.size() > path.peekInt(0)) {
      // An edge stays until its target has been visited, and then lowers its source.
      if (low[edges.topInt()] == 0) {
        enter(edges.topInt());
      } else {
        low[state] = Math.min(low[state], low[edges.popInt()]);
      }
      return;
    }
    if (low[state] == path.peekInt(1)) {
      IntList component = open.subList(open.lastIndexOf(state), open.size());
      visitor.accept(component);
      component.forEach(member -> low[member] = DONE);
      component.clear();
    }
    path.size(path.size() - 3);
  }
}
