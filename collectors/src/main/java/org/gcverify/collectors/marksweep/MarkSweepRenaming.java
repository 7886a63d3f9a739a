package org.gcverify.collectors.marksweep;

import java.util.stream.IntStream;
import org.gcverify.conformance.symmetry.Renaming;
import org.gcverify.conformance.symmetry.Shape;
import org.gcverify.impl.machine.Bounds;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.machine.Stacks;
import org.gcverify.impl.marksweep.MarkSweep;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.memory.ObjectSet;
import org.gcverify.impl.tracing.FieldCursor;
import org.gcverify.impl.tracing.Phase;

/** A {@link MarkSweep} as a {@link Shape}: its blocks, then the global roots, then the stacks. */
final class MarkSweepRenaming implements Renaming {
  // A node's label is its header, above these two bits.
  private static final int GREY = 1;
  private static final int UNDER_SCAN = 2;
  private static final int HEADER_SHIFT = 2;

  private final MarkSweep collector;
  private final Memory memory;
  private final Heap heap;
  private final Stacks stacks;
  private final Bounds bounds;
  private final FieldCursor cursor;
  private final ObjectSet grey;
  private final int globals;
  private final int[] nodeAt;
  private final Shape shape;

  MarkSweepRenaming(MarkSweep collector, boolean threadsAreAlike) {
    Machine machine = collector.machine();
    this.collector = collector;
    this.memory = machine.memory();
    this.heap = machine.heap();
    this.stacks = machine.stacks();
    this.bounds = machine.bounds();
    this.cursor = collector.cursor();
    this.grey = collector.marks().grey();
    this.globals = bounds.objects() + 1;
    this.nodeAt = IntStream.rangeClosed(0, heap.globals()).map(heap::blockOf).toArray();
    this.shape =
        new Shape(
            IntStream.rangeClosed(1, globals + bounds.mutators())
                .map(
                    node -> node > globals ? bounds.slots() : heap.fieldCount(heap.addressOf(node)))
                .toArray());
    if (threadsAreAlike) {
      shape.group(stackOf(0), stackOf(bounds.mutators()));
    }
  }

  @Override
  public void canonize() {
    read();
    shape.canonize();
    write();
  }

  @Override
  public int ahead() {
    return cursor.isActive()
        ? heap.fieldCount(cursor.object()) - cursor.field()
        : globals - firstUnswept();
  }

  @Override
  public void bringForward(int distance) {
    if (cursor.isActive()) {
      int place = heap.placeOf(cursor.object(), cursor.field());
      int passedOver = memory.get(place);
      memory.set(place, memory.get(place + distance));
      memory.set(place + distance, passedOver);
    } else {
      read();
      shape.exchange(firstUnswept(), firstUnswept() + distance);
      write();
    }
  }

  private int firstUnswept() {
    return collector.phase() == Phase.SWEEPING ? nodeAt[collector.sweepAt()] : globals;
  }

  private int stackOf(int thread) {
    return globals + 1 + thread;
  }

  private void read() {
    shape.group(1, firstUnswept());
    shape.group(firstUnswept(), globals);
    for (int node = 1; node <= globals; node++) {
      int block = heap.addressOf(node);
      boolean isUnderScan = cursor.object() == block;
      int flags = (grey.contains(block) ? GREY : 0) | (isUnderScan ? UNDER_SCAN : 0);
      shape.describe(
          node, heap.header(block) << HEADER_SHIFT | flags, isUnderScan ? cursor.field() : 0);
      for (int field = 0; field < heap.fieldCount(block); field++) {
        shape.link(node, field, nodeAt[heap.peek(block, field)]);
      }
    }
    for (int thread = 0; thread < bounds.mutators(); thread++) {
      for (int slot = 0; slot < bounds.slots(); slot++) {
        shape.link(stackOf(thread), slot, nodeAt[stacks.get(thread, slot)]);
      }
    }
  }

  private void write() {
    for (int node = 1; node <= globals; node++) {
      int block = heap.addressOf(node);
      writeLabel(block, shape.label(node));
      for (int field = 0; field < heap.fieldCount(block); field++) {
        memory.set(heap.placeOf(block, field), heap.addressOf(shape.target(node, field)));
      }
    }
    for (int thread = 0; thread < bounds.mutators(); thread++) {
      for (int slot = 0; slot < bounds.slots(); slot++) {
        stacks.set(thread, slot, heap.addressOf(shape.target(stackOf(thread), slot)));
      }
    }
  }

  private void writeLabel(int block, int label) {
    int header = label >>> HEADER_SHIFT;
    // Only a free block has a blank header. The heap must hear of it, for its free list.
    if (header == 0 && heap.isInUse(block)) {
      heap.release(block);
    } else if (header != 0 && !heap.isInUse(block)) {
      heap.claim(block, 0);
    }
    heap.setHeader(block, header);
    if ((label & GREY) != 0) {
      grey.add(block);
    } else {
      grey.remove(block);
    }
    if ((label & UNDER_SCAN) != 0) {
      cursor.open(block);
    }
  }
}
