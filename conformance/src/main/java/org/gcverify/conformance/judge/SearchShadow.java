package org.gcverify.conformance.judge;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import org.gcverify.impl.machine.Bounds;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.mutator.Mutator;
import org.gcverify.impl.mutator.MutatorObserver;

/**
 * The {@link ShadowGraph} of a search. A search meets the same few graphs again and again, so one
 * that fits a {@code long} is kept as that number, and what each operation made of it is
 * remembered. The graph itself is only spelt out for a new operation, or to be compared.
 */
public final class SearchShadow implements MutatorObserver, Comparison {
  public static final long UNKNOWN = -1;
  public static final int NO_OPERATION = -1;
  public static final int SEVERAL_OPERATIONS = -2;

  /** The addresses, in its memory, of the halves of a packed graph. */
  public static final int LOW = 1;

  public static final int HIGH = 2;

  private static final int HALF = 31;
  private static final int LARGEST_MEMO = 1 << 21;

  private final ShadowGraph graph;
  private final ShadowJudge judge;
  private final Memory words;
  private final Memory halves = new Memory();
  private final boolean isPacked;

  // Operations are numbered: for each thread the writes of each slot and the stores, then swaps.
  private final Bounds bounds;
  private final int perSlot;
  private final int perThread;
  private final int firstSwap;
  private final int operations;

  // A row of the memo has, for one graph, the graph after each operation.
  private final Long2IntMap rows = new Long2IntOpenHashMap();
  private long[] memo = new long[0];
  private long graphOfRow = UNKNOWN;
  private int row;
  private long spelt;
  private int made = NO_OPERATION;

  SearchShadow(Collector collector) {
    this.bounds = collector.machine().bounds();
    this.graph = ShadowGraph.forSearch(bounds);
    this.judge = new ShadowJudge(graph, collector);
    this.words = graph.memory();
    int bits = 0;
    for (int word = 0; word < words.size(); word++) {
      bits += words.width(word);
    }
    this.isPacked = bits <= 2 * HALF;
    halves.reserve(1, Memory.bitsFor(largest(bits)));
    halves.reserve(1, Memory.bitsFor(largest(bits - HALF)));
    int places = bounds.globals() + bounds.slots() * bounds.fields();
    int sources = bounds.slots() + 1;
    this.perSlot = 1 + sources + places;
    this.perThread = bounds.slots() * perSlot + places * sources;
    this.firstSwap = bounds.mutators() * perThread;
    this.operations = firstSwap + graph.rootCount() * graph.rootCount();
  }

  private static int largest(int bits) {
    return (int) ((1L << Math.max(0, Math.min(bits, HALF))) - 1);
  }

  /** Its part of a state. */
  Memory memory() {
    return isPacked ? halves : words;
  }

  public boolean isPacked() {
    return isPacked;
  }

  /** The number of the operation that was made since the last call. */
  public int takeOperation() {
    int operation = made;
    made = NO_OPERATION;
    return operation;
  }

  /** What an operation has been seen to make of a packed graph, or {@link #UNKNOWN}. */
  public long recall(long before, int operation) {
    if (before != graphOfRow) {
      findRow(before);
    }
    return memo[row + operation];
  }

  @Override
  public void allocated(int thread, int target) {
    int operation = writeOf(thread, target);
    if (!recalls(operation)) {
      graph.allocated(thread, target);
      remember(operation);
    }
  }

  @Override
  public void copied(int thread, int target, int source) {
    int operation = writeOf(thread, target) + 1 + source - Mutator.NOTHING;
    if (!recalls(operation)) {
      graph.copied(thread, target, source);
      remember(operation);
    }
  }

  @Override
  public void loaded(int thread, int target, int holder, int field) {
    int operation = writeOf(thread, target + 1) - 1 - placeOf(holder, field);
    if (!recalls(operation)) {
      graph.loaded(thread, target, holder, field);
      remember(operation);
    }
  }

  @Override
  public void stored(int thread, int holder, int field, int source) {
    int operation =
        writeOf(thread, bounds.slots())
            + placeOf(holder, field) * (bounds.slots() + 1)
            + source
            - Mutator.NOTHING;
    if (!recalls(operation)) {
      graph.stored(thread, holder, field, source);
      remember(operation);
    }
  }

  void swapRoots(int one, int other) {
    int operation = firstSwap + one * graph.rootCount() + other;
    if (!recalls(operation)) {
      graph.swapRoots(one, other);
      remember(operation);
    }
  }

  @Override
  public Finding compare() {
    if (isPacked) {
      spellOut();
    }
    return judge.compare();
  }

  @Override
  public String explain() {
    return judge.explain();
  }

  private int writeOf(int thread, int slot) {
    return thread * perThread + slot * perSlot;
  }

  private int placeOf(int holder, int field) {
    return holder == Mutator.GLOBALS ? field : bounds.globals() + holder * bounds.fields() + field;
  }

  /** Makes an operation from memory; or else returns false, with the graph ready for it. */
  private boolean recalls(int operation) {
    if (!isPacked) {
      return false;
    }
    made = made == NO_OPERATION ? operation : SEVERAL_OPERATIONS;
    long after = recall(packed(), operation);
    if (after != UNKNOWN) {
      become(after);
      return true;
    }
    spellOut();
    // The operation may throw, with the graph half changed.
    spelt = UNKNOWN;
    return false;
  }

  private void findRow(long before) {
    graphOfRow = before;
    row = rows.getOrDefault(graphOfRow, -1);
    if (row < 0) {
      if ((rows.size() + 1) * operations > LARGEST_MEMO) {
        rows.clear();
      }
      row = rows.size() * operations;
      rows.put(graphOfRow, row);
      if (row + operations > memo.length) {
        memo = Arrays.copyOf(memo, Math.min(LARGEST_MEMO, 2 * (row + operations)));
      }
      Arrays.fill(memo, row, row + operations, UNKNOWN);
    }
  }

  private void remember(int operation) {
    if (isPacked) {
      spelt = 0;
      for (int word = words.size() - 1; word >= 0; word--) {
        spelt = spelt << words.width(word) | words.get(word);
      }
      memo[row + operation] = spelt;
      become(spelt);
    }
  }

  private void spellOut() {
    long rest = packed();
    if (rest != spelt) {
      spelt = rest;
      for (int word = 0; word < words.size(); word++) {
        words.set(word, (int) rest & largest(words.width(word)));
        rest >>>= words.width(word);
      }
    }
  }

  public long packed() {
    return (long) halves.get(HIGH) << HALF | halves.get(LOW);
  }

  public static int lowOf(long graph) {
    return (int) graph & Integer.MAX_VALUE;
  }

  public static int highOf(long graph) {
    return (int) (graph >>> HALF);
  }

  private void become(long after) {
    halves.set(LOW, lowOf(after));
    halves.set(HIGH, highOf(after));
  }
}
