package org.gcverify.explorer.symbolic;

import it.unimi.dsi.fastutil.Hash;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.Int2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.objects.Object2IntLinkedOpenCustomHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One level of one diagram, copied out so that it can change places with the next. Such a change
 * leaves the numbers of the nodes above and below as they are.
 *
 * @param values for each value of the level, those of its words
 * @param nodes each has its edges in rising order: a value, above the number of a node below
 */
record Layer(IntList words, List<IntList> values, List<long[]> nodes, long edges) {
  private Layer(IntList words, List<IntList> values, List<long[]> nodes) {
    this(words, values, nodes, nodes.stream().mapToLong(node -> node.length).sum());
  }

  /** Those of a set of states, from the top. */
  static List<Layer> of(int set, Diagrams diagrams, Levels levels) {
    List<Layer> layers = new ArrayList<>();
    IntList present = IntList.of(set);
    for (int level = 0; level < levels.count(); level++) {
      Int2IntMap below = new Int2IntLinkedOpenHashMap();
      List<long[]> nodes = new ArrayList<>();
      for (int node : present) {
        long[] edges = new long[diagrams.size(node)];
        for (int at = 0; at < edges.length; at++) {
          int child = below.computeIfAbsent(diagrams.child(node, at), unused -> below.size());
          edges[at] = edge(diagrams.value(node, at), child);
        }
        nodes.add(edges);
      }
      layers.add(new Layer(levels.wordsOf(level), levels.valuesOf(level), nodes));
      present = new IntArrayList(below.keySet());
    }
    return layers;
  }

  private static long edge(int value, int child) {
    return (long) value << Integer.SIZE | child;
  }

  static int valueOf(long edge) {
    return (int) (edge >>> Integer.SIZE);
  }

  /** How many edges it would have, if it were joined with the next. */
  long pathsThrough(Layer lower) {
    long paths = 0;
    for (long[] node : nodes) {
      for (long edge : node) {
        paths += lower.nodes.get((int) edge).length;
      }
    }
    return paths;
  }

  Layer joinedWith(Layer lower) {
    Long2IntMap pairs = new Long2IntLinkedOpenHashMap();
    List<long[]> joined = new ArrayList<>();
    for (long[] node : nodes) {
      LongList edges = new LongArrayList();
      for (long first : node) {
        for (long second : lower.nodes.get((int) first)) {
          long pair = edge(valueOf(first), valueOf(second));
          edges.add(edge(pairs.computeIfAbsent(pair, unused -> pairs.size()), (int) second));
        }
      }
      joined.add(sorted(edges));
    }
    return new Layer(
        both(words, lower.words),
        pairs
            .keySet()
            .longStream()
            .mapToObj(pair -> both(values.get(valueOf(pair)), lower.values.get((int) pair)))
            .toList(),
        joined);
  }

  static IntList both(IntList first, IntList second) {
    IntList both = new IntArrayList(first);
    both.addAll(second);
    return both;
  }

  /** The next and then this. */
  List<Layer> swappedWith(Layer lower) {
    Regrouping paths = new Regrouping(lower.values.size());
    for (long[] node : nodes) {
      for (long first : node) {
        for (long second : lower.nodes.get((int) first)) {
          paths.add(valueOf(second), valueOf(first), (int) second);
        }
      }
      paths.endNode();
    }
    return paths.asLayers(lower.words, lower.values, words, values);
  }

  /** Some of its words, and then the others. */
  List<Layer> split(IntPredicate isUpper) {
    Projection upper = new Projection(this, isUpper);
    Projection lower = new Projection(this, isUpper.negate());
    Regrouping paths = new Regrouping(upper.values.size());
    for (long[] node : nodes) {
      for (long edge : node) {
        paths.add(upper.numbers[valueOf(edge)], lower.numbers[valueOf(edge)], (int) edge);
      }
      paths.endNode();
    }
    return paths.asLayers(upper.words, upper.values, lower.words, lower.values);
  }

  private static long[] sorted(LongList edges) {
    long[] array = edges.toLongArray();
    Arrays.sort(array);
    return array;
  }

  /** Some words of a layer, their values, and which of those each of the layer's has. */
  private static final class Projection {
    final IntList words;
    final List<IntList> values;
    final int[] numbers;

    Projection(Layer whole, IntPredicate has) {
      int[] places =
          IntStream.range(0, whole.words.size())
              .filter(place -> has.test(whole.words.getInt(place)))
              .toArray();
      Object2IntMap<IntList> known = new Object2IntLinkedOpenHashMap<>();
      this.words = IntArrayList.toList(whole.words.intStream().filter(has));
      this.numbers =
          whole.values.stream()
              .map(value -> IntArrayList.toList(IntStream.of(places).map(value::getInt)))
              .mapToInt(part -> known.computeIfAbsent(part, unused -> known.size()))
              .toArray();
      this.values = List.copyOf(known.keySet());
    }
  }

  /** Makes two layers of the paths from each node, in which equal nodes are one. */
  private static final class Regrouping implements Hash.Strategy<long[]> {
    private final List<long[]> uppers = new ArrayList<>();
    private final Object2IntMap<long[]> lowers = new Object2IntLinkedOpenCustomHashMap<>(this);
    private final IntList used = new IntArrayList();
    private final LongList[] below;

    Regrouping(int upperValues) {
      below = Stream.generate(LongArrayList::new).limit(upperValues).toArray(LongList[]::new);
    }

    void add(int upper, int lower, int child) {
      if (below[upper].isEmpty()) {
        used.add(upper);
      }
      below[upper].add(edge(lower, child));
    }

    void endNode() {
      LongList edges = new LongArrayList(used.size());
      for (int value : used) {
        edges.add(
            edge(value, lowers.computeIfAbsent(sorted(below[value]), unused -> lowers.size())));
        below[value].clear();
      }
      used.clear();
      uppers.add(sorted(edges));
    }

    List<Layer> asLayers(
        IntList upper, List<IntList> upperValues, IntList lower, List<IntList> lowerValues) {
      return List.of(
          new Layer(upper, upperValues, uppers),
          new Layer(lower, lowerValues, List.copyOf(lowers.keySet())));
    }

    @Override
    public int hashCode(long[] node) {
      return hashOf(LongArrayList.wrap(node));
    }

    @Override
    public boolean equals(long @Nullable [] one, long @Nullable [] other) {
      return Arrays.equals(one, other);
    }
  }

  /** A list's own hash folds the two halves of an edge together, and they often rise together. */
  static int hashOf(LongList edges) {
    long hash = 0;
    for (int index = 0; index < edges.size(); index++) {
      hash = HashCommon.mix(hash + edges.getLong(index));
    }
    return (int) hash;
  }
}
