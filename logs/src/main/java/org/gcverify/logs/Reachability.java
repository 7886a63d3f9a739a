package org.gcverify.logs;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether an object is reachable by searching backwards from it. A search that finds no
 * root has passed only garbage, which no later search enters. So each object is passed once, unless
 * the program revives it.
 */
final class Reachability {
  private final List<Node> passed = new ArrayList<>();

  boolean isReachable(Node start) {
    if (start.isRoots() || start.isKnownDead) {
      return start.isRoots();
    }
    pass(start, true);
    for (int next = 0; next < passed.size(); next++) {
      for (Edge edge = passed.get(next).firstIn; edge != null; edge = edge.nextIn) {
        if (!edge.isWeak && edge.holder.isRoots()) {
          undo(false);
          return true;
        }
        if (!edge.isWeak && !edge.holder.isKnownDead) {
          pass(edge.holder, true);
        }
      }
    }
    for (Node dead : passed) {
      dead.space.remove(dead);
    }
    passed.clear();
    return false;
  }

  /**
   * Takes account of a new edge. Returns a reference to a freed object if that makes one reachable.
   */
  @Nullable Edge add(Edge added) {
    if (added.isWeak || !added.target.isKnownDead || added.holder.isKnownDead) {
      return null;
    }
    pass(added.target, false);
    for (int next = 0; next < passed.size(); next++) {
      for (Edge edge = passed.get(next).firstOut; edge != null; edge = edge.nextOut) {
        if (!edge.isWeak && edge.target.isFree) {
          undo(true);
          return isReachable(added.holder) ? edge : null;
        }
        if (!edge.isWeak && edge.target.isKnownDead) {
          pass(edge.target, false);
        }
      }
    }
    for (Node revived : passed) {
      revived.space.add(revived);
    }
    passed.clear();
    return null;
  }

  private void pass(Node node, boolean isDead) {
    node.isKnownDead = isDead;
    passed.add(node);
  }

  private void undo(boolean wereDead) {
    passed.forEach(node -> node.isKnownDead = wereDead);
    passed.clear();
  }

  /** A shortest path from a root to a reachable object. */
  static List<Edge> pathTo(Node end) {
    Map<Node, Edge> onward = new HashMap<>();
    Deque<Node> frontier = new ArrayDeque<>(List.of(end));
    Node at = frontier.remove();
    for (; !at.isRoots(); at = frontier.remove()) {
      for (Edge edge = at.firstIn; edge != null; edge = edge.nextIn) {
        if (!edge.isWeak && edge.holder != end && onward.putIfAbsent(edge.holder, edge) == null) {
          frontier.add(edge.holder);
        }
      }
    }
    List<Edge> path = new ArrayList<>();
    for (Edge edge = onward.get(at); edge != null; edge = onward.get(edge.target)) {
      path.add(edge);
    }
    return path;
  }
}
