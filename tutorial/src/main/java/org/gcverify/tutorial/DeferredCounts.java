package org.gcverify.tutorial;

import java.util.function.IntConsumer;

import static org.gcverify.impl.memory.Memory.NULL;

import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Bounds;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.ObjectSet;
import org.gcverify.impl.memory.Register;

/**
 * Deferred reference counting: only references from the heap are counted. Each step is the action
 * of that name in DeferredCounts.tla.
 */
public final class DeferredCounts implements Collector {
  private final Machine machine;
  private final Heap heap;
  private final boolean pinsOverwritten;
  private final Register[] counts;
  private final ObjectSet pinned;
  private final Register collecting;


  DeferredCounts(Bounds bounds, boolean pinsOverwritten) {
    this.machine = new Machine(bounds, 0);
    this.heap = machine.heap();
    this.pinsOverwritten = pinsOverwritten;
    this.counts = new Register[bounds.objects()];
    for (int block = 0; block < counts.length; block++) {
      counts[block] =
          new Register(machine.memory(), bounds.objects() * bounds.fields() + bounds.globals());
    }
    this.pinned = heap.newSet();
    this.collecting = new Register(machine.memory(), 1);

    Actor collector = machine.addThread("collector", Actor.Role.COLLECTOR);
    collector.step("BeginCycle", () -> !isCollecting(), this::beginCycle);
    collector.stepForAny("Free", this::isCollecting, this::nextUncounted, this::free);
    collector.step("EndCycle", () -> isCollecting() && nextUncounted(1) == NULL, this::endCycle);
  }

  @Override
  public Machine machine() {
    return machine;
  }

  @Override
  public void allocate(int block) {
    heap.claim(block, 0);
    pin(block);
  }

  @Override
  public int read(int object, int field) {
    return heap.load(object, field);
  }

  @Override
  public void barrier(int object, int field, int value) {
    int old = heap.load(object, field);
    addToCount(value, 1);
    addToCount(old, -1);
    if (pinsOverwritten) {
      pin(old);
    }
  }

  private void beginCycle() {
    machine.say("begins a cycle; scans the stacks");
    collecting.set(1);
    machine.stacks().scanAll(this::pin);
  }

  /** The first object at or above an address that nothing holds. */
  private int nextUncounted(int from) {
    for (int block = heap.objectAfter(NULL); block != NULL; block = heap.objectAfter(block)) {
      if (block >= from && count(block) == 0 && !isPinned(block)) {
        return block;
      }
    }
    return NULL;
  }

  private void free(int object) {
    machine.say("frees {object}, whose count is 0", object);
    for (int field = 0; field < heap.fieldCount(object); field++) {
      addToCount(heap.load(object, field), -1);
    }
    heap.release(object);
  }

  private void endCycle() {
    machine.say("ends the cycle");
    collecting.set(0);
    pinned.clear();
  }

  private void pin(int reference) {
    if (reference != NULL && isCollecting()) {
      machine.say("pins {object}", reference);
      pinned.add(reference);
    }
  }

  private void addToCount(int reference, int change) {
    if (reference != NULL) {
      counts[heap.blockOf(reference) - 1].add(change);
    }
  }

  int count(int block) {
    return counts[heap.blockOf(block) - 1].get();
  }

  boolean isPinned(int block) {
    return pinned.contains(block);
  }

  boolean isCollecting() {
    return collecting.get() == 1;
  }
}
