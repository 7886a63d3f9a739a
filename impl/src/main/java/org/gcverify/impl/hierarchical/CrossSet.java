package org.gcverify.impl.hierarchical;

import static org.gcverify.impl.memory.Memory.NULL;

import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.ObjectSet;
import org.gcverify.impl.memory.Register;
import org.gcverify.impl.memory.Table;

/**
 * The objects that have had a cross-reference (3.1): a sparse array with a stack of unused slots,
 * and a bitmap for those that find it full. A position is a slot, from 1, or else the number of
 * slots plus an object's block number. Scans keep a position, so they never block.
 */
public final class CrossSet {
  /** Before the first position, and after the last. */
  public static final int END = 0;

  private final Machine machine;
  private final Heap heap;
  private final Protocol protocol;
  private final int slots;
  private final Table entries;
  private final Table freeSlots;
  private final Register freeCount;
  private final ObjectSet overflow;
  private final Monitors monitors;

  CrossSet(Machine machine, Protocol protocol, int slots) {
    this.machine = machine;
    this.heap = machine.heap();
    this.protocol = protocol;
    this.slots = slots;
    this.entries = new Table(machine.memory(), slots, heap.globals());
    this.freeSlots = new Table(machine.memory(), slots, slots);
    this.freeCount = new Register(machine.memory(), slots);
    this.overflow = heap.newSet();
    this.monitors = new Monitors(machine, slots);
    for (int slot = slots; slot >= 1; slot--) {
      pushFree(slot);
    }
  }

  /** Figure 8's addCross. */
  void add(int object) {
    if (heap.has(object, Hierarchy.CROSS)) {
      return;
    }
    boolean isFull = freeCount.get() == 0;
    if (isFull && !protocol.has(Protocol.Part.CROSS_OVERFLOW)) {
      machine.say("the cross set is full");
      return;
    }
    heap.set(object, Hierarchy.CROSS);
    monitors.inflate(object, protocol.has(Protocol.Part.PIN_MONITOR));
    machine.say("puts {object} on the cross set", object);
    if (isFull) {
      overflow.add(object);
    } else {
      int slot = popFree();
      entries.set(slot - 1, object);
      monitors.setToken(object, slot);
    }
  }

  /** Takes an object off in constant time, by way of its monitor. */
  void remove(int object) {
    removeAt(positionOf(object), object);
  }

  /** Where an object is, by its token. */
  public int positionOf(int object) {
    int token = monitors.token(object);
    return token != 0 ? token : slots + heap.blockOf(object);
  }

  void removeAt(int position, int object) {
    machine.say("takes {object} off the cross set", object);
    if (position <= slots) {
      entries.set(position - 1, NULL);
      pushFree(position);
    } else {
      overflow.remove(object);
    }
    heap.clearOnBlock(object, Hierarchy.CROSS);
    monitors.setToken(object, 0);
  }

  /** The object at a position, or null. */
  public int entryAt(int position) {
    if (position <= slots) {
      return entries.get(position - 1);
    }
    int object = heap.addressOf(position - slots);
    return overflow.contains(object) ? object : NULL;
  }

  /** Where a scan stops next: at every slot, and then at each object that overflowed. */
  public int positionAfter(int position) {
    if (position < slots) {
      return position + 1;
    }
    int object = overflow.next(heap.addressOf(position - slots) + 1);
    return object == NULL ? END : slots + heap.blockOf(object);
  }

  /** A register that can hold any position. */
  Register newCursor() {
    return new Register(machine.memory(), slots + heap.blockOf(heap.globals()));
  }

  public int slots() {
    return slots;
  }

  public int freeCount() {
    return freeCount.get();
  }

  /** The unused slot that is so many places below the top of the stack. */
  public int freeSlot(int depth) {
    return freeSlots.get(freeCount.get() - 1 - depth);
  }

  public boolean hasBit(int block) {
    return heap.blockHas(block, Hierarchy.CROSS);
  }

  public Monitors monitors() {
    return monitors;
  }

  private void pushFree(int slot) {
    freeSlots.set(freeCount.get(), slot);
    freeCount.set(freeCount.get() + 1);
  }

  private int popFree() {
    int slot = freeSlot(0);
    freeCount.set(freeCount.get() - 1);
    freeSlots.set(freeCount.get(), 0);
    return slot;
  }
}
