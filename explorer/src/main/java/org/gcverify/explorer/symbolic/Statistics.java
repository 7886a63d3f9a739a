package org.gcverify.explorer.symbolic;

import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** How words go together in some states. The words of one question must fit a {@code long}. */
final class Statistics {
  private static final int MOST_STATES = 10_000;

  private final int[] widths;
  private final List<int[]> states;

  Statistics(int[] widths, List<int[]> visited) {
    int stride = 1 + visited.size() / MOST_STATES;
    this.widths = widths;
    this.states =
        IntStream.range(0, visited.size() / stride)
            .mapToObj(each -> visited.get(each * stride))
            .toList();
  }

  boolean fit(IntList words) {
    return words.intStream().map(word -> widths[word]).sum() <= Long.SIZE;
  }

  int distinctValuesOf(IntList words) {
    return new LongOpenHashSet(valuesOf(words)).size();
  }

  /**
   * From 0 to 1, how much of a word's entropy some others explain. Many values explain much by
   * chance, so it is measured against the same values in other states.
   */
  double dependence(int word, IntList others) {
    long[] given = valuesOf(others);
    double byChance = entropy(word, given, given.length / 2);
    return byChance == 0 ? 1 : 1 - entropy(word, given, 0) / byChance;
  }

  private double entropy(int word, long[] given, int offset) {
    Long2IntOpenHashMap alone = new Long2IntOpenHashMap();
    Long2IntOpenHashMap together = new Long2IntOpenHashMap();
    for (int index = 0; index < given.length; index++) {
      long value = given[(index + offset) % given.length];
      alone.addTo(value, 1);
      together.addTo(value << widths[word] | states.get(index)[word], 1);
    }
    return alone.size() == together.size() ? 0 : weightOf(alone) - weightOf(together);
  }

  private static double weightOf(Long2IntMap counts) {
    return counts.values().intStream().mapToDouble(count -> count * StrictMath.log(count)).sum();
  }

  private long[] valuesOf(IntList words) {
    long[] values = new long[states.size()];
    for (int word : words) {
      Arrays.setAll(values, index -> values[index] << widths[word] | states.get(index)[word]);
    }
    return values;
  }
}
