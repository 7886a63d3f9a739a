package org.gcverify.conformance.judge;

import java.util.Arrays;
import org.gcverify.impl.machine.Bounds;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.machine.Stacks;
import org.gcverify.impl.memory.HeapView;
import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.memory.Register;
import org.gcverify.impl.memory.Table;
import org.gcverify.impl.mutator.Mutator;
import org.gcverify.impl.mutator.MutatorObserver;

/**
 * The object graph that the program has built, kept from its operations alone. It never sees an
 * address or the collector's memory, so no fault of a collector can reach it. The one exception is
 * {@link #copyFrom}, of a heap that has been judged already.
 *
 * <p>Objects are numbered from 1, and 0 is null. The roots are the stack slots, thread by thread,
 * and then the global roots.
 */
public final class ShadowGraph implements MutatorObserver {
  private final Bounds bounds;
  private final boolean canonical;
  private final int capacity;
  private final Memory memory = new Memory();
  private final Table roots;
  private final Table edges;
  private final Register count;

  private final int[] newNumber;
  private final int[] oldNumber;
  private final int[] newEdges;

  private ShadowGraph(Bounds bounds, boolean canonical) {
    this.bounds = bounds;
    this.canonical = canonical;
    this.capacity = canonical ? bounds.objects() + 1 : 2 * bounds.objects();
    this.roots = new Table(memory, bounds.mutators() * bounds.slots() + bounds.globals(), capacity);
    this.edges = new Table(memory, capacity * bounds.fields(), capacity);
    this.count = new Register(memory, capacity);
    this.newNumber = new int[capacity + 1];
    this.oldNumber = new int[capacity + 1];
    this.newEdges = new int[edges.length()];
  }

  /**
   * A graph that renumbers itself after every operation. Graphs of the same shape then have the
   * same words, so that the shadow adds no states to a search of a correct collector.
   */
  public static ShadowGraph forSearch(Bounds bounds) {
    return new ShadowGraph(bounds, true);
  }

  /** A graph that renumbers itself only when full, for long runs on large heaps. */
  public static ShadowGraph forLongRun(Bounds bounds) {
    return new ShadowGraph(bounds, false);
  }

  Memory memory() {
    return memory;
  }

  int capacity() {
    return capacity;
  }

  int rootCount() {
    return roots.length();
  }

  int root(int index) {
    return roots.get(index);
  }

  int field(int object, int field) {
    return edges.get(edge(object, field));
  }

  @Override
  public void allocated(int thread, int target) {
    if (count.get() == capacity) {
      renumber();
      if (count.get() == capacity) {
        throw new IllegalStateException("the program reaches more objects than the heap can hold");
      }
    }
    count.set(count.get() + 1);
    write(roots, slot(thread, target), count.get());
  }

  @Override
  public void loaded(int thread, int target, int holder, int field) {
    int value =
        holder == Mutator.GLOBALS ? root(global(field)) : field(valueIn(thread, holder), field);
    write(roots, slot(thread, target), value);
  }

  @Override
  public void stored(int thread, int holder, int field, int source) {
    if (holder == Mutator.GLOBALS) {
      write(roots, global(field), valueIn(thread, source));
    } else {
      write(edges, edge(valueIn(thread, holder), field), valueIn(thread, source));
    }
  }

  @Override
  public void copied(int thread, int target, int source) {
    write(roots, slot(thread, target), valueIn(thread, source));
  }

  /** Becomes the graph of a heap that has been found equal to it. It reads no garbage. */
  void copyFrom(Collector collector) {
    HeapView heap = collector.view();
    Stacks stacks = collector.machine().stacks();
    count.set(0);
    for (int thread = 0; thread < bounds.mutators(); thread++) {
      for (int slot = 0; slot < bounds.slots(); slot++) {
        roots.set(slot(thread, slot), numberOf(heap, stacks.get(thread, slot)));
      }
    }
    for (int field = 0; field < bounds.globals(); field++) {
      roots.set(global(field), numberOf(heap, heap.peek(heap.globals(), field)));
    }
    for (int object = 1; object <= capacity; object++) {
      int address = object <= count.get() ? heap.addressOf(oldNumber[object]) : Memory.NULL;
      for (int field = 0; field < bounds.fields(); field++) {
        edges.set(
            edge(object, field),
            address == Memory.NULL ? 0 : numberOf(heap, heap.peek(address, field)));
      }
    }
    Arrays.fill(newNumber, 0);
  }

  private int numberOf(HeapView heap, int reference) {
    return reference == Memory.NULL ? 0 : forward(heap.blockOf(heap.resolve(reference)));
  }

  void swapRoots(int one, int other) {
    int held = roots.get(one);
    roots.set(one, roots.get(other));
    roots.set(other, held);
    renumber();
  }

  private void write(Table table, int index, int value) {
    if (table.get(index) != value) {
      table.set(index, value);
      if (canonical) {
        renumber();
      }
    }
  }

  /** As {@link ShadowJudge#clearScratch}. */
  public void clearScratch() {
    Arrays.fill(oldNumber, 0);
    Arrays.fill(newEdges, 0);
  }

  /** Numbers the reachable objects in breadth-first order, and forgets the rest. */
  private void renumber() {
    int before = count.get();
    count.set(0);
    for (int root = 0; root < roots.length(); root++) {
      roots.set(root, forward(roots.get(root)));
    }
    for (int object = 1; object <= count.get(); object++) {
      for (int field = 0; field < bounds.fields(); field++) {
        newEdges[edge(object, field)] = forward(field(oldNumber[object], field));
      }
    }
    int kept = count.get() * bounds.fields();
    for (int edge = 0; edge < before * bounds.fields(); edge++) {
      edges.set(edge, edge < kept ? newEdges[edge] : 0);
    }
    Arrays.fill(newNumber, 0, before + 1, 0);
  }

  private int forward(int object) {
    if (object != 0 && newNumber[object] == 0) {
      count.set(count.get() + 1);
      newNumber[object] = count.get();
      oldNumber[count.get()] = object;
    }
    return newNumber[object];
  }

  private int valueIn(int thread, int source) {
    return source == Mutator.NOTHING ? 0 : root(slot(thread, source));
  }

  private int slot(int thread, int slot) {
    return thread * bounds.slots() + slot;
  }

  private int global(int field) {
    return slot(bounds.mutators(), field);
  }

  private int edge(int object, int field) {
    return (object - 1) * bounds.fields() + field;
  }
}
