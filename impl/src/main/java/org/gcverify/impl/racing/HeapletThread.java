package org.gcverify.impl.racing;

import static org.gcverify.impl.memory.Memory.NULL;
import static org.gcverify.impl.racing.Headers.CROSS;
import static org.gcverify.impl.racing.Headers.GREY;
import static org.gcverify.impl.racing.Headers.RETIRED;
import static org.gcverify.impl.racing.Headers.black;
import static org.gcverify.impl.racing.Headers.colourOf;
import static org.gcverify.impl.racing.Headers.isMarking;
import static org.gcverify.impl.racing.Headers.painted;
import static org.gcverify.impl.racing.Headers.white;

import org.gcverify.impl.machine.Bounds;
import org.gcverify.impl.machine.Stacks;
import org.gcverify.impl.marksweep.Barrier;
import org.gcverify.impl.marksweep.RootScan;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.multiprocessor.Processor;
import org.jspecify.annotations.Nullable;

/** A heaplet's collector (figure 3b), on a processor of its own. */
final class HeapletThread {
  final String name;
  final int thread;

  /** The address of its sense, and of whether it is marking. */
  final int epoch;

  private final RacingHeaplets all;
  private final Heap heap;
  private final Bounds bounds;
  private final Stacks stacks;
  private final @Nullable HeapletThread parent;
  private final int[] blocks;

  HeapletThread(
      RacingHeaplets all,
      String name,
      @Nullable HeapletThread parent,
      int firstBlock,
      int objects) {
    this.all = all;
    this.name = name;
    this.heap = all.heap;
    this.bounds = all.machine().bounds();
    this.stacks = all.machine().stacks();
    this.parent = parent;
    this.blocks = new int[objects];
    for (int index = 0; index < objects; index++) {
      blocks[index] = heap.addressOf(firstBlock + index);
    }
    this.thread =
        all.processors().addCollector(name.isEmpty() ? "collector" : name + "-gc", this::collect);
    this.epoch = all.processors().published("epoch", thread, Headers.MARKING | Headers.SENSE);
  }

  boolean descendsFrom(HeapletThread ancestor) {
    return parent != null && (parent == ancestor || parent.descendsFrom(ancestor));
  }

  private void collect(Processor cpu) {
    cpu.say("begins a cycle");
    beginMarking(cpu);
    scan(cpu, heap.globals());
    for (int block = heap.firstBlock(); block != NULL; block = heap.blockAfter(block)) {
      if (all.homeOf(block) != this) {
        scanIfRoot(cpu, block);
      }
    }
    do {
      trace(cpu);
      tryToFinish(cpu);
    } while (isMarking(cpu.load(epoch)));
    for (int block : blocks) {
      sweep(cpu, block);
    }
  }

  private void beginMarking(Processor cpu) {
    int mutators = bounds.mutators();
    boolean isAtOnce = all.rootScan != RootScan.PER_THREAD;
    all.pauses.stop(cpu, 0, mutators);
    cpu.store(epoch, (cpu.load(epoch) ^ Headers.SENSE) | Headers.MARKING);
    scanStacks(cpu, 0, isAtOnce ? mutators : 0);
    all.pauses.resume(cpu, 0, mutators);
    for (int mutator = 0; !isAtOnce && mutator < mutators; mutator++) {
      all.pauses.stop(cpu, mutator, mutator + 1);
      scanStacks(cpu, mutator, mutator + 1);
      all.pauses.resume(cpu, mutator, mutator + 1);
    }
  }

  private void scanStacks(Processor cpu, int from, int to) {
    for (int mutator = from; mutator < to; mutator++) {
      for (int slot = 0; slot < bounds.slots(); slot++) {
        shadeOwn(cpu, cpu.load(stacks.placeOf(mutator, slot)));
      }
    }
  }

  /** A deletion may come between the test and the hold, so the repair tests again. */
  private void scanIfRoot(Processor cpu, int block) {
    if (isRoot(block, cpu.load(block))) {
      addHolds(cpu, block, 1);
      if (!all.has(Repair.RETEST_IN_USE) || isRoot(block, cpu.load(block))) {
        scan(cpu, block);
      }
      addHolds(cpu, block, -1);
    }
  }

  /** Each object of a descendant is one, and any other that is on the cross set. */
  private boolean isRoot(int block, int header) {
    return (header & (Heap.IN_USE | RETIRED)) == Heap.IN_USE
        && (all.homeOf(block).descendsFrom(this) || (header & CROSS) != 0);
  }

  private void addHolds(Processor cpu, int block, int change) {
    int holds;
    do {
      holds = cpu.load(all.holdsOf(block));
    } while (!cpu.compareAndSwap(all.holdsOf(block), holds, holds + change));
  }

  /** Only this thread blackens, so a pass that finds no grey object began with none. */
  private void trace(Processor cpu) {
    boolean hasFound;
    do {
      hasFound = false;
      for (int block : blocks) {
        if (blackenIfGrey(cpu, block)) {
          scan(cpu, block);
          hasFound = true;
        }
      }
    } while (hasFound);
  }

  private boolean blackenIfGrey(Processor cpu, int block) {
    for (int header = cpu.load(block); colourOf(header) == GREY; header = cpu.load(block)) {
      if (all.update(cpu, block, header, painted(header, black(cpu.load(epoch))))) {
        return true;
      }
    }
    return false;
  }

  private void tryToFinish(Processor cpu) {
    if (all.rootScan != RootScan.RESCAN) {
      endMarking(cpu);
      return;
    }
    all.pauses.stop(cpu, 0, bounds.mutators());
    scanStacks(cpu, 0, bounds.mutators());
    if (all.barrier == Barrier.STEELE) {
      scan(cpu, heap.globals());
    }
    if (!hasGrey(cpu)) {
      endMarking(cpu);
    }
    all.pauses.resume(cpu, 0, bounds.mutators());
  }

  private boolean hasGrey(Processor cpu) {
    for (int block : blocks) {
      if (colourOf(cpu.load(block)) == GREY) {
        return true;
      }
    }
    return false;
  }

  private void endMarking(Processor cpu) {
    cpu.store(epoch, cpu.load(epoch) & Headers.SENSE);
  }

  private void scan(Processor cpu, int object) {
    for (int field = 0; field < heap.fieldCount(object); field++) {
      shadeOwn(cpu, cpu.load(heap.placeOf(object, field)));
    }
  }

  private void shadeOwn(Processor cpu, int object) {
    if (object != NULL && all.homeOf(object) == this) {
      all.shade(cpu, object);
    }
  }

  private void sweep(Processor cpu, int block) {
    int header = cpu.load(block);
    if ((header & RETIRED) != 0) {
      freeUnlessHeld(cpu, block);
    } else if (colourOf(header) == white(cpu.load(epoch))) {
      if (all.hasOneHeaplet()) {
        cpu.free(block);
      } else {
        delete(cpu, block, header);
      }
    }
  }

  /**
   * A scan may begin between the test of the hold count and the freeing, so the repair retires the
   * object first.
   */
  private void delete(Processor cpu, int block, int header) {
    for (int field = 0; field < heap.fieldCount(block); field++) {
      int referent = cpu.load(heap.placeOf(block, field));
      if (referent != NULL && all.homeOf(referent) != this) {
        all.shade(cpu, referent);
      }
    }
    if (all.has(Repair.RETIRE_FIRST)) {
      if (retire(cpu, block, header)) {
        freeUnlessHeld(cpu, block);
      }
    } else if (!freeUnlessHeld(cpu, block)) {
      retire(cpu, block, header);
    }
  }

  /** It fails if a barrier has shaded the object meanwhile. */
  private boolean retire(Processor cpu, int block, int header) {
    return all.update(cpu, block, header, Heap.IN_USE | RETIRED);
  }

  private boolean freeUnlessHeld(Processor cpu, int block) {
    if (cpu.load(all.holdsOf(block)) != 0) {
      return false;
    }
    cpu.free(block);
    return true;
  }
}
