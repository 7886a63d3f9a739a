package org.gcverify.explorer.symbolic;

import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sets of vectors as multi-valued decision diagrams, in which no level is skipped. A node is an
 * {@code int}. It has an edge for each first value of its vectors, in rising order, to the set of
 * their rests. Equal sets are one node.
 */
final class Diagrams {
  static final int EMPTY = 0;

  /** The set of the empty vector. */
  static final int END = 1;

  private static final int FEW_NODES = 1 << 20;
  private static final int PAGE_BITS = 20;
  private static final int CLOSED = 1 << 30;
  private static final int PAGE = 1 << PAGE_BITS;

  /**
   * One for each level, so that the many cheap results do not push out the dear ones above them.
   */
  final Memo[] memos;

  // A node is its count of edges, and then the value and the child of each.
  private final int[][] pages = new int[1 << (Integer.SIZE - 1 - PAGE_BITS)][];
  private final int[][] merged;
  private int end = END + 1;

  // Each entry has a hash above its node.
  private long[] unique = new long[1 << 12];
  private int nodes;
  private long freed;

  /** Kept only while the nodes are few, when they are counted often. */
  private final Int2LongMap counts = new Int2LongOpenHashMap();

  Diagrams(int levels) {
    merged = new int[levels][0];
    memos = IntStream.range(0, levels).mapToObj(level -> new Memo(levels)).toArray(Memo[]::new);
    pages[0] = new int[PAGE];
  }

  int size(int node) {
    return pages[node >>> PAGE_BITS][node & (PAGE - 1)] & ~CLOSED;
  }

  /** A mark for the search, which a union of marked nodes has too. */
  boolean isClosed(int node) {
    return node <= END || (pages[node >>> PAGE_BITS][node & (PAGE - 1)] & CLOSED) != 0;
  }

  int markClosed(int node) {
    pages[node >>> PAGE_BITS][node & (PAGE - 1)] |= CLOSED;
    return node;
  }

  int value(int node, int edge) {
    return pages[node >>> PAGE_BITS][(node & (PAGE - 1)) + 1 + 2 * edge];
  }

  int child(int node, int edge) {
    return pages[node >>> PAGE_BITS][(node & (PAGE - 1)) + 2 + 2 * edge];
  }

  /** The set below a value, which may have no edge. */
  int below(int node, int value) {
    for (int low = 0, high = size(node) - 1; low <= high; ) {
      int edge = (low + high) >>> 1;
      int found = value(node, edge);
      if (found == value) {
        return child(node, edge);
      }
      low = found < value ? edge + 1 : low;
      high = found < value ? high : edge - 1;
    }
    return EMPTY;
  }

  /** Leaves some vector of a set in an array, from the set's level on. */
  void pick(int level, int set, int[] vector) {
    for (int node = set, at = level; node != END; node = child(node, 0)) {
      vector[at++] = value(node, 0);
    }
  }

  /** One for each level. */
  Draft[] drafts() {
    return Stream.generate(() -> new Draft(this)).limit(memos.length).toArray(Draft[]::new);
  }

  /** How many it has made. */
  long nodes() {
    return freed + nodes;
  }

  /** How many words its nodes take. */
  int words() {
    return end;
  }

  /**
   * A copying collection. The owner of the roots is given a function that forwards each. All other
   * nodes are then gone, and all results forgotten.
   */
  void collect(Consumer<IntUnaryOperator> roots) {
    int[][] fromSpace = pages.clone();
    Arrays.fill(pages, null);
    pages[0] = new int[PAGE];
    end = END + 1;
    freed += nodes;
    nodes = 0;
    Arrays.fill(unique, 0);
    counts.clear();
    Stream.of(memos).forEach(Memo::clear);
    roots.accept(node -> forward(node, fromSpace));
    freed -= nodes;
  }

  /** A node that has been copied has the negative of its new number in place of its size. */
  private int forward(int node, int[][] fromSpace) {
    if (node <= END) {
      return node;
    }
    int[] page = fromSpace[node >>> PAGE_BITS];
    int at = node & (PAGE - 1);
    if (page[at] >= 0) {
      int[] edges = Arrays.copyOfRange(page, at + 1, at + 1 + 2 * (page[at] & ~CLOSED));
      for (int child = 1; child < edges.length; child += 2) {
        edges[child] = forward(edges[child], fromSpace);
      }
      int copy = node(edges, edges.length);
      page[at] = -((page[at] & CLOSED) == 0 ? copy : markClosed(copy));
    }
    return -page[at];
  }

  long bytes() {
    return (long) end * Integer.BYTES
        + (long) unique.length * Long.BYTES
        + Stream.of(memos).mapToLong(Memo::bytes).sum();
  }

  /** The node whose edges are the pairs in the first so many words of an array. */
  int node(int[] edges, int length) {
    if (length == 0) {
      return EMPTY;
    }
    long mixed = 0;
    for (int at = 0; at < length; at += 2) {
      mixed = (mixed + ((long) edges[at] << Integer.SIZE) + edges[at + 1]) * 0x9E3779B97F4A7C15L;
      mixed ^= mixed >>> 29;
    }
    int hash = (int) mixed;
    int slot = hash & (unique.length - 1);
    for (; unique[slot] != 0; slot = (slot + 1) & (unique.length - 1)) {
      if ((int) (unique[slot] >>> Integer.SIZE) == hash && has((int) unique[slot], edges, length)) {
        return (int) unique[slot];
      }
    }
    int node = allocate(length);
    pages[node >>> PAGE_BITS][node & (PAGE - 1)] = length / 2;
    System.arraycopy(edges, 0, pages[node >>> PAGE_BITS], (node & (PAGE - 1)) + 1, length);
    unique[slot] = (long) hash << Integer.SIZE | node;
    if (++nodes > unique.length / 4 * 3) {
      rehash(2 * unique.length);
    }
    return node;
  }

  private boolean has(int node, int[] edges, int length) {
    int first = (node & (PAGE - 1)) + 1;
    return size(node) == length / 2
        && Arrays.equals(pages[node >>> PAGE_BITS], first, first + length, edges, 0, length);
  }

  private int allocate(int length) {
    if ((end & (PAGE - 1)) + 1 + length >= PAGE) {
      int page = (end >>> PAGE_BITS) + 1;
      if (page == pages.length || 1 + length >= PAGE) {
        throw new OutOfMemoryError();
      }
      pages[page] = new int[PAGE];
      end = page << PAGE_BITS;
    }
    end += 1 + length;
    return end - 1 - length;
  }

  private void rehash(int capacity) {
    long[] old = unique;
    unique = new long[capacity];
    for (long entry : old) {
      if (entry != 0) {
        int slot = (int) (entry >>> Integer.SIZE) & (capacity - 1);
        while (unique[slot] != 0) {
          slot = (slot + 1) & (capacity - 1);
        }
        unique[slot] = entry;
      }
    }
  }

  int union(int level, int one, int other) {
    if (one == EMPTY || other == EMPTY || one == other) {
      return one == EMPTY ? other : one;
    }
    int low = Math.min(one, other);
    int high = Math.max(one, other);
    int result = memos[level].get(Memo.UNION, low, high);
    if (result == Memo.UNKNOWN) {
      result = merge(level, one, other);
      if (isClosed(one) && isClosed(other)) {
        markClosed(result);
      }
      memos[level].put(Memo.UNION, low, high, result);
    }
    return result;
  }

  private int merge(int level, int one, int other) {
    int[] ones = pages[one >>> PAGE_BITS];
    int[] others = pages[other >>> PAGE_BITS];
    int left = (one & (PAGE - 1)) + 1;
    int right = (other & (PAGE - 1)) + 1;
    int leftEnd = left + 2 * size(one);
    int rightEnd = right + 2 * size(other);
    merged[level] = IntArrays.grow(merged[level], leftEnd - left + rightEnd - right);
    int[] edges = merged[level];
    int length = 0;
    for (; left < leftEnd || right < rightEnd; length += 2) {
      int leftValue = left < leftEnd ? ones[left] : Integer.MAX_VALUE;
      int rightValue = right < rightEnd ? others[right] : Integer.MAX_VALUE;
      int value = Math.min(leftValue, rightValue);
      int leftChild = leftValue == value ? ones[left + 1] : EMPTY;
      int rightChild = rightValue == value ? others[right + 1] : EMPTY;
      left += leftValue == value ? 2 : 0;
      right += rightValue == value ? 2 : 0;
      edges[length] = value;
      edges[length + 1] = union(level + 1, leftChild, rightChild);
    }
    if (has(one, edges, length)) {
      return one;
    }
    return has(other, edges, length) ? other : node(edges, length);
  }

  int difference(int level, int set, int other) {
    if (set == EMPTY || other == EMPTY || set == other) {
      return set == other ? EMPTY : set;
    }
    int result = memos[level].get(Memo.DIFFERENCE, set, other);
    if (result == Memo.UNKNOWN) {
      merged[level] = IntArrays.grow(merged[level], 2 * size(set));
      int[] edges = merged[level];
      int length = 0;
      for (int edge = 0, match = 0, size = size(set), others = size(other); edge < size; edge++) {
        edges[length] = value(set, edge);
        while (match < others && value(other, match) < edges[length]) {
          match++;
        }
        boolean isMatched = match < others && value(other, match) == edges[length];
        edges[length + 1] =
            difference(level + 1, child(set, edge), isMatched ? child(other, match) : EMPTY);
        length += edges[length + 1] == EMPTY ? 0 : 2;
      }
      result = node(edges, length);
      memos[level].put(Memo.DIFFERENCE, set, other, result);
    }
    return result;
  }

  /** Whether a set of some level has a vector, from that level on. */
  boolean contains(int level, int set, int[] vector) {
    int node = set;
    for (int at = level; node > END; at++) {
      node = below(node, vector[at]);
    }
    return node == END;
  }

  /** How many vectors a set has, or {@link Long#MAX_VALUE} if there are more. */
  long count(int set) {
    return count(set, nodes < FEW_NODES ? counts : new Int2LongOpenHashMap());
  }

  private long count(int set, Int2LongMap known) {
    long sum = set <= END ? set : known.get(set);
    if (sum == 0 && set != EMPTY) {
      for (int edge = 0; edge < size(set); edge++) {
        sum += count(child(set, edge), known);
        sum = sum < 0 ? Long.MAX_VALUE : sum;
      }
      known.put(set, sum);
    }
    return sum;
  }
}
