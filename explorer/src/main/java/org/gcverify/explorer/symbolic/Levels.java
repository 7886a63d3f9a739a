package org.gcverify.explorer.symbolic;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a state is a vector. Each level has some words side by side, and numbers the values that they
 * take together. Level 0 is the top. A word that is on no level keeps its first value.
 */
final class Levels {
  static final int NOWHERE = -1;

  /** A level with more is searched almost state by state. */
  static final int MANY_VALUES = 1 << 15;

  private final List<IntList> words;
  private final int[] start;
  private final int[] widths;
  private final int[] levelOf;
  private final int[] shifts;
  private final LongList[] values;
  private final Long2IntMap[] numbers;

  Levels(WordSystem system, List<IntList> words, List<int[]> run) {
    this.words = words;
    this.start = system.start();
    this.widths = system.widths();
    this.levelOf = new int[start.length];
    this.shifts = new int[start.length];
    this.values = Stream.generate(LongArrayList::new).limit(words.size()).toArray(LongList[]::new);
    this.numbers =
        Stream.generate(Long2IntOpenHashMap::new).limit(words.size()).toArray(Long2IntMap[]::new);
    Arrays.fill(levelOf, NOWHERE);
    for (int level = 0; level < words.size(); level++) {
      int shift = 0;
      for (int word : words.get(level)) {
        levelOf[word] = level;
        shifts[word] = shift;
        shift += widths[word];
      }
      int at = level;
      numberAlong(level, run.stream().mapToLong(state -> valueIn(state, at)).toArray());
    }
  }

  int count() {
    return values.length;
  }

  /** How many the widest level has had. */
  int mostValues() {
    return Stream.of(values).mapToInt(LongList::size).max().orElseThrow();
  }

  IntList wordsOf(int level) {
    return words.get(level);
  }

  /** For each value that a level has had, those of its words. */
  List<IntList> valuesOf(int level) {
    return values[level]
        .longStream()
        .<IntList>mapToObj(
            value -> IntArrayList.toList(words.get(level).intStream().map(w -> wordIn(value, w))))
        .toList();
  }

  private int wordIn(long value, int word) {
    return (int) (value >>> shifts[word] & ((1L << widths[word]) - 1));
  }

  int levelOf(int word) {
    return levelOf[word];
  }

  /** Bits of a word, where its level has them. */
  long placed(int word, int bits) {
    return Integer.toUnsignedLong(bits) << shifts[word];
  }

  long valueOf(int level, int number) {
    return values[level].getLong(number);
  }

  int numberOf(int level, long value) {
    if (!numbers[level].containsKey(value)) {
      numbers[level].put(value, values[level].size());
      values[level].add(value);
    }
    return numbers[level].get(value);
  }

  int[] vectorOf(int[] state) {
    return IntStream.range(0, count())
        .map(level -> numberOf(level, valueIn(state, level)))
        .toArray();
  }

  private long valueIn(int[] state, int level) {
    long value = 0;
    for (int index = 0; index < words.get(level).size(); index++) {
      int word = words.get(level).getInt(index);
      value |= placed(word, state[word]);
    }
    return value;
  }

  /** Numbers a level's values in the reverse postorder of a run, so that few steps lead back. */
  private void numberAlong(int level, long[] run) {
    Map<Long, Deque<Long>> after = new HashMap<>();
    for (int at = 1; at < run.length; at++) {
      after.computeIfAbsent(run[at - 1], unused -> new ArrayDeque<>()).add(run[at]);
    }
    Deque<Long> path = new ArrayDeque<>(List.of(run[0]));
    Set<Long> seen = new HashSet<>(path);
    Deque<Long> finished = new ArrayDeque<>();
    while (!path.isEmpty()) {
      Long next = after.getOrDefault(path.element(), new ArrayDeque<>()).poll();
      if (next == null) {
        finished.push(path.pop());
      } else if (seen.add(next)) {
        path.push(next);
      }
    }
    finished.forEach(value -> numberOf(level, value));
  }

  int[] stateOf(int[] vector) {
    int[] state = start.clone();
    for (int word = 0; word < state.length; word++) {
      int level = levelOf[word];
      if (level != NOWHERE) {
        state[word] = wordIn(valueOf(level, vector[level]), word);
      }
    }
    return state;
  }

  /** Whether a case leaves alone the words that are on no level. */
  boolean haveRoomFor(Case seen) {
    return seen.writes().stream()
        .allMatch(bits -> levelOf[bits.word()] != NOWHERE || bits.areIn(start));
  }
}
