package org.gcverify.conformance.symmetry;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.gcverify.impl.machine.Bounds;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.machine.Stacks;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.memory.ObjectSet;

/**
 * Public API: the {@link Renaming} of a collector whose objects stay in their blocks. It renames
 * headers, fields, globals, stacks and the free list. It must be told of all else that is kept for
 * a block or that names one, and of each cursor.
 */
public final class HeapRenaming implements Renaming {
  private final Memory memory;
  private final Heap heap;
  private final Stacks stacks;
  private final Bounds bounds;
  private final int globals;
  private final int[] nodeAt;
  private final int[] addressOf;

  // A node's label has its header, its words, its sets and whether it is under scan.
  private final List<int[]> words = new ArrayList<>();
  private final List<ObjectSet> sets = new ArrayList<>();
  private int labelBits;

  private IntSupplier sweepAt = () -> NULL;
  private IntSupplier scanned = () -> NULL;
  private IntSupplier nextField = () -> 0;
  private IntConsumer scanInstead = object -> {};
  private boolean globalsAreAlike = true;
  private boolean threadsAreAlike = true;

  // Its nodes are the blocks, the globals, the stacks, and each global that is not like the others.
  private Shape shape;

  public HeapRenaming(Machine machine) {
    this.memory = machine.memory();
    this.heap = machine.heap();
    this.stacks = machine.stacks();
    this.bounds = machine.bounds();
    this.globals = bounds.objects() + 1;
    this.nodeAt = IntStream.rangeClosed(0, heap.globals()).map(heap::blockOf).toArray();
    this.addressOf = IntStream.rangeClosed(0, globals).map(heap::addressOf).toArray();
    this.labelBits = memory.width(heap.firstBlock()) + 1;
    this.shape = newShape();
  }

  /** Membership of this set goes with a block, as for a work list or a bitmap of marks. */
  public HeapRenaming withSet(ObjectSet set) {
    widenLabels(1);
    sets.add(set);
    return this;
  }

  /** A number goes with each block, such as a count. The function gives its word's address. */
  public HeapRenaming withWord(IntUnaryOperator ofBlock) {
    int[] places = new int[globals];
    for (int node = 1; node < globals; node++) {
      places[node] = ofBlock.applyAsInt(addressOf[node]);
    }
    widenLabels(memory.width(places[1]));
    words.add(places);
    return this;
  }

  /** A cursor passes the blocks one by one, in address order. This gives the next, or null. */
  public HeapRenaming withSweep(IntSupplier nextBlock) {
    sweepAt = nextBlock;
    return this;
  }

  /**
   * A cursor passes one object's fields in order, but never during a sweep.
   *
   * @param object gives that object, or null
   * @param field gives the first field that has not been passed
   * @param rename hears the object's new address
   */
  public HeapRenaming withScan(IntSupplier object, IntSupplier field, IntConsumer rename) {
    scanned = object;
    nextField = field;
    scanInstead = rename;
    return this;
  }

  /** For a collector to which it matters which global holds a reference. */
  public HeapRenaming withGlobalsApart() {
    globalsAreAlike = false;
    shape = newShape();
    return this;
  }

  /** For a collector that keeps anything for each thread. */
  public HeapRenaming withThreadsApart() {
    threadsAreAlike = false;
    shape = newShape();
    return this;
  }

  private void widenLabels(int bits) {
    labelBits += bits;
    if (labelBits > Integer.SIZE) {
      throw new IllegalArgumentException(
          "a renaming can carry 31 bits with each block, its header among them");
    }
  }

  private Shape newShape() {
    int lastStack = stackOf(bounds.mutators() - 1);
    Shape made =
        new Shape(
            IntStream.rangeClosed(1, lastStack + (globalsAreAlike ? 0 : bounds.globals()))
                .map(node -> node > lastStack ? 1 : node > globals ? bounds.slots() : edgesOf(node))
                .toArray());
    if (threadsAreAlike) {
      made.group(stackOf(0), lastStack + 1);
    }
    return made;
  }

  @Override
  public void canonize() {
    read();
    shape.canonize();
    write();
  }

  @Override
  public int ahead() {
    int object = scanned.getAsInt();
    return object == NULL
        ? globals - firstUnswept()
        : Math.max(0, edgesOf(nodeAt[object]) - nextField.getAsInt());
  }

  @Override
  public void bringForward(int distance) {
    if (scanned.getAsInt() == NULL) {
      read();
      shape.exchange(firstUnswept(), firstUnswept() + distance);
      write();
    } else {
      int place = heap.placeOf(scanned.getAsInt(), nextField.getAsInt());
      int passedOver = memory.get(place);
      memory.set(place, memory.get(place + distance));
      memory.set(place + distance, passedOver);
    }
  }

  private int firstUnswept() {
    int block = sweepAt.getAsInt();
    return block == NULL ? globals : nodeAt[block];
  }

  private int edgesOf(int node) {
    return node < globals ? bounds.fields() : globalsAreAlike ? bounds.globals() : 0;
  }

  private int stackOf(int thread) {
    return globals + 1 + thread;
  }

  private int apart(int global) {
    return stackOf(bounds.mutators()) + global;
  }

  private void read() {
    int firstUnswept = firstUnswept();
    int underScan = nodeAt[scanned.getAsInt()];
    shape.group(1, firstUnswept);
    shape.group(firstUnswept, globals);
    for (int node = 1; node <= globals; node++) {
      shape.describe(
          node,
          labelOf(node) << 1 | (node == underScan ? 1 : 0),
          node == underScan ? Math.min(nextField.getAsInt(), edgesOf(node)) : 0);
      for (int field = 0; field < edgesOf(node); field++) {
        shape.link(node, field, nodeAt[heap.peek(addressOf[node], field)]);
      }
    }
    for (int global = edgesOf(globals); global < bounds.globals(); global++) {
      shape.link(apart(global), 0, nodeAt[heap.peek(heap.globals(), global)]);
    }
    for (int thread = 0; thread < bounds.mutators(); thread++) {
      for (int slot = 0; slot < bounds.slots(); slot++) {
        shape.link(stackOf(thread), slot, nodeAt[stacks.get(thread, slot)]);
      }
    }
  }

  private int labelOf(int node) {
    int label = heap.header(addressOf[node]);
    for (int index = 0; index < words.size() && node < globals; index++) {
      int place = words.get(index)[node];
      label = label << memory.width(place) | memory.get(place);
    }
    for (int index = 0; index < sets.size(); index++) {
      label = label << 1 | (sets.get(index).contains(addressOf[node]) ? 1 : 0);
    }
    return label;
  }

  private void write() {
    for (int node = 1; node <= globals; node++) {
      // The globals keep their place, and so their label.
      if (node < globals) {
        writeLabel(node, shape.label(node));
      }
      for (int field = 0; field < edgesOf(node); field++) {
        memory.set(heap.placeOf(addressOf[node], field), addressOf[shape.target(node, field)]);
      }
    }
    for (int global = edgesOf(globals); global < bounds.globals(); global++) {
      memory.set(heap.placeOf(heap.globals(), global), addressOf[shape.target(apart(global), 0)]);
    }
    for (int thread = 0; thread < bounds.mutators(); thread++) {
      for (int slot = 0; slot < bounds.slots(); slot++) {
        stacks.set(thread, slot, addressOf[shape.target(stackOf(thread), slot)]);
      }
    }
  }

  private void writeLabel(int node, int label) {
    int block = addressOf[node];
    if ((label & 1) != 0) {
      scanInstead.accept(block);
    }
    int rest = label >>> 1;
    if (rest == labelOf(node)) {
      return;
    }
    for (int index = sets.size() - 1; index >= 0; index--, rest >>>= 1) {
      if ((rest & 1) != 0) {
        sets.get(index).add(block);
      } else {
        sets.get(index).remove(block);
      }
    }
    for (int index = words.size() - 1; index >= 0; index--) {
      int place = words.get(index)[node];
      memory.set(place, rest & ((1 << memory.width(place)) - 1));
      rest >>>= memory.width(place);
    }
    // The heap must hear of a block that becomes free or used, for its free list.
    if ((rest & Heap.IN_USE) == 0 && heap.isInUse(block)) {
      heap.release(block);
    } else if ((rest & Heap.IN_USE) != 0 && !heap.isInUse(block)) {
      heap.claim(block, 0);
    }
    heap.setHeader(block, rest);
  }
}
