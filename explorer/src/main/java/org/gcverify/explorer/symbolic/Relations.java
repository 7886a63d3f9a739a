package org.gcverify.explorer.symbolic;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.Int2ObjectArrayMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * Sets of cases, each as a trie that follows the levels and skips those that it does not use. Equal
 * tries are one object, so what has been computed for one stays true as more cases are learnt.
 */
final class Relations {
  /** From some value of a level: the next value, and the relation for the levels below. */
  record Move(int value, Relation rest) {}

  /** Some cases, from one level on. */
  static final class Relation {
    final int number;
    final int level;

    /** Each has the number of an edge above that of the relation which follows. They rise. */
    private final LongList branches;

    private Move[][] moves = NO_MOVES;

    // It may be the union of a wide one and some further branches.
    private @Nullable Relation basis;
    private LongList further = LongList.of();

    private Relation(int number, int level, LongList branches) {
      this.number = number;
      this.level = level;
      this.branches = branches;
    }
  }

  private record Key(int level, LongList branches) {
    @Override
    public int hashCode() {
      return Layer.hashOf(branches) + level;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key && key.level == level && key.branches.equals(branches);
    }
  }

  static final Move[] NO_MOVE = {};
  private static final Move[][] NO_MOVES = {};

  /** It takes each vector to itself. */
  final Relation identity = new Relation(0, Integer.MAX_VALUE, LongList.of());

  private final Levels levels;
  private final boolean areSets;
  private final List<Edge> edges = new ArrayList<>();
  private final LongArrayList readMasks = new LongArrayList();
  private final LongArrayList reads = new LongArrayList();
  private final Map<Edge, Integer> edgeNumbers = new HashMap<>();
  private final List<Relation> all = new ArrayList<>(List.of(identity));
  private final Map<Key, Relation> unique = new HashMap<>();
  private final Long2ObjectMap<Relation> unions = new Long2ObjectOpenHashMap<>();

  /** Relations that write nothing are sets of states, and then the identity has them all. */
  Relations(Levels levels, boolean areSets) {
    this.levels = levels;
    this.areSets = areSets;
  }

  /** All cases that begin at one level. Unlike a trie it grows in place, since it is wide. */
  final class Root {
    private final int level;
    private final LongList branches = new LongArrayList();
    private Move[][] moves = NO_MOVES;
    private int[] included = {};

    Root(int level) {
      this.level = level;
    }

    /** Adds a case, of which it leaves out all above its level. */
    void add(List<Bits> reads, List<Bits> writes) {
      NavigableMap<Integer, Edge> path = Edge.pathOf(reads, writes, levels);
      Relation rest = along(path.tailMap(level, false));
      branches.add(branch(path.getOrDefault(level, Edge.IDLE), rest));
    }

    Move[] movesFrom(int value) {
      if (value >= moves.length) {
        int known = moves.length;
        moves = Arrays.copyOf(moves, 2 * value + 1);
        included = Arrays.copyOf(included, moves.length);
        Arrays.fill(moves, known, moves.length, NO_MOVE);
      }
      if (included[value] < branches.size()) {
        moves[value] = with(moves[value], level, value, branches, included[value]);
        included[value] = branches.size();
      }
      return moves[value];
    }
  }

  /** One case. */
  Relation of(List<Bits> reads, List<Bits> writes) {
    return along(Edge.pathOf(reads, writes, levels).tailMap(0, true));
  }

  private Relation along(NavigableMap<Integer, Edge> path) {
    Relation rest = identity;
    for (Map.Entry<Integer, Edge> step : path.descendingMap().entrySet()) {
      rest = intern(step.getKey(), LongList.of(branch(step.getValue(), rest)));
    }
    return rest;
  }

  /** From a value of any level down to the relation's own. */
  Move[] movesAt(int level, Relation relation, int value) {
    return relation.level > level
        ? new Move[] {new Move(value, relation)}
        : movesOf(relation, value);
  }

  /** From a value of the relation's own level. */
  Move[] movesOf(Relation relation, int value) {
    if (value >= relation.moves.length) {
      relation.moves = Arrays.copyOf(relation.moves, value + value / 2 + 1);
    }
    if (relation.moves[value] == null) {
      relation.moves[value] = findMoves(relation, value);
    }
    return relation.moves[value];
  }

  /** A wide trie is made anew for each case that it gains, but most of its moves stay. */
  private Move[] findMoves(Relation relation, int value) {
    LongList gained = new LongArrayList();
    for (Relation at = relation;
        at.basis != null && gained.size() < relation.branches.size() / 2; ) {
      gained.addAll(at.further);
      at = at.basis;
      if (value < at.moves.length && at.moves[value] != null) {
        return with(at.moves[value], relation.level, value, gained, 0);
      }
    }
    return with(NO_MOVE, relation.level, value, relation.branches, 0);
  }

  /** Some moves from a value, and those of the branches from an index on. */
  private Move[] with(Move[] known, int level, int value, LongList branches, int first) {
    long bits = levels.valueOf(level, value);
    Int2ObjectMap<List<Relation>> rests = new Int2ObjectArrayMap<>();
    for (int index = first; index < branches.size(); index++) {
      int number = edgeOf(branches.getLong(index));
      // Most fail at once, without a look at the edge itself.
      if ((bits & readMasks.getLong(number)) != reads.getLong(number)) {
        continue;
      }
      Edge edge = edges.get(number);
      if (edge.admits(bits)) {
        long after = (bits & ~edge.writeMask()) | edge.written();
        rests
            .computeIfAbsent(
                after == bits ? value : levels.numberOf(level, after), unused -> new ArrayList<>())
            .add(restOf(branches.getLong(index)));
      }
    }
    if (rests.isEmpty()) {
      return known;
    }
    for (Move move : known) {
      rests.computeIfAbsent(move.value(), unused -> new ArrayList<>()).add(move.rest());
    }
    return rests
        .keySet()
        .intStream()
        .mapToObj(next -> new Move(next, unionOf(rests.get(next))))
        .toArray(Move[]::new);
  }

  /** By halves, since each union copies what its tries do not share. */
  Relation unionOf(List<Relation> some) {
    int half = some.size() / 2;
    return half == 0
        ? some.get(0)
        : union(unionOf(some.subList(0, half)), unionOf(some.subList(half, some.size())));
  }

  Relation union(Relation one, Relation other) {
    if (one.equals(other) || (areSets && one.equals(identity))) {
      return one;
    }
    if (one.number > other.number) {
      return union(other, one);
    }
    long key = (long) one.number << Integer.SIZE | other.number;
    Relation both = unions.get(key);
    if (both == null) {
      both = merge(one, other);
      unions.put(key, both);
    }
    return both;
  }

  private Relation merge(Relation one, Relation other) {
    int level = Math.min(one.level, other.level);
    LongList sorted = new LongArrayList();
    for (Relation each : List.of(one, other)) {
      sorted.addAll(branchesAt(level, each));
    }
    sorted.sort(null);
    LongList merged = new LongArrayList(sorted.size());
    for (int index = 0; index < sorted.size(); index++) {
      long branch = sorted.getLong(index);
      if (index + 1 < sorted.size() && edgeOf(sorted.getLong(index + 1)) == edgeOf(branch)) {
        branch += union(restOf(branch), restOf(sorted.getLong(++index))).number - (int) branch;
      }
      merged.add(branch);
    }
    int known = all.size();
    Relation both = intern(level, merged);
    if (both.number >= known && one.level == level) {
      both.basis = one;
      both.further = branchesAt(level, other);
    }
    return both;
  }

  private LongList branchesAt(int level, Relation relation) {
    return relation.level == level ? relation.branches : LongList.of(branch(Edge.IDLE, relation));
  }

  private long branch(Edge edge, Relation rest) {
    if (edgeNumbers.putIfAbsent(edge, edges.size()) == null) {
      edges.add(edge);
      readMasks.add(edge.readMask());
      reads.add(edge.read());
    }
    return (long) requireNonNull(edgeNumbers.get(edge)) << Integer.SIZE | rest.number;
  }

  private static int edgeOf(long branch) {
    return (int) (branch >>> Integer.SIZE);
  }

  private Relation restOf(long branch) {
    return all.get((int) branch);
  }

  private Relation intern(int level, LongList branches) {
    return unique.computeIfAbsent(
        new Key(level, branches),
        unused -> {
          all.add(new Relation(all.size(), level, branches));
          return all.get(all.size() - 1);
        });
  }
}
