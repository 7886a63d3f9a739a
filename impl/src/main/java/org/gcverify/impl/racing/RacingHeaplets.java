package org.gcverify.impl.racing;

import static org.gcverify.impl.memory.Memory.NULL;
import static org.gcverify.impl.racing.Headers.CROSS;
import static org.gcverify.impl.racing.Headers.GREY;
import static org.gcverify.impl.racing.Headers.black;
import static org.gcverify.impl.racing.Headers.colourOf;
import static org.gcverify.impl.racing.Headers.isMarking;
import static org.gcverify.impl.racing.Headers.painted;
import static org.gcverify.impl.racing.Headers.white;

import java.util.List;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.marksweep.Barrier;
import org.gcverify.impl.marksweep.RootScan;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.multiprocessor.ConcurrentCollector;
import org.gcverify.impl.multiprocessor.Multiprocessor;
import org.gcverify.impl.multiprocessor.Processor;

/**
 * Heaplets as the mutators of a multiprocessor see them (specs/shared/RacingHeaplets.tla). With one
 * heaplet it is mark-sweep.
 */
public final class RacingHeaplets implements ConcurrentCollector {
  final Heap heap;
  final Barrier barrier;
  final RootScan rootScan;
  final Pauses pauses;

  private final Multiprocessor processors;
  private final boolean allocatesWhite;
  private final List<Repair> lacked;
  private final HeapletThread[] heaplets;
  private final HeapletThread[] homes;
  private final int[] holds;

  RacingHeaplets(Blueprint blueprint) {
    this.processors = new Multiprocessor(blueprint, Headers.FLAGS);
    this.heap = processors.machine().heap();
    this.barrier = blueprint.choice("barrier", Barrier.values());
    this.rootScan = blueprint.choice("root-scan", RootScan.values());
    this.allocatesWhite = blueprint.text("allocate").equals("white");
    this.lacked = blueprint.switchedOff(Repair.values());
    this.pauses = new Pauses(processors, lacked);
    this.heaplets = new HeapletThread[blueprint.number("heaplets")];
    this.homes = new HeapletThread[blueprint.bounds().objects()];
    this.holds = new int[homes.length];
    int block = 0;
    for (int index = 0; index < heaplets.length; index++) {
      int parent = blueprint.number("parent." + index);
      int objects = blueprint.number("objects." + index);
      heaplets[index] =
          new HeapletThread(
              this,
              blueprint.label("name." + index),
              parent < 0 ? null : heaplets[parent],
              block + 1,
              objects);
      for (int end = block + objects; block < end; block++) {
        homes[block] = heaplets[index];
        holds[block] = processors.shared("holds", heaplets.length);
      }
    }
    processors.show("header", Headers::text);
    processors.show("epoch", Headers::epochText);
  }

  @Override
  public Multiprocessor processors() {
    return processors;
  }

  @Override
  public void initialise(Processor cpu, int object) {
    int epoch = cpu.load(homeOf(object).epoch);
    cpu.store(
        object, Heap.IN_USE | (allocatesWhite && isMarking(epoch) ? white(epoch) : black(epoch)));
  }

  /** Figure 8. */
  @Override
  public void beforeStore(Processor cpu, int object, int field, int value) {
    if (barrier == Barrier.DELETION || barrier == Barrier.HYBRID) {
      shade(cpu, cpu.load(heap.placeOf(object, field)));
    }
    if (barrier == Barrier.INSERTION || barrier == Barrier.HYBRID) {
      shade(cpu, value);
    }
    if (isCross(object, value)) {
      int header;
      do {
        header = cpu.load(object);
      } while ((header & CROSS) == 0 && !update(cpu, object, header, header | CROSS));
    }
  }

  /**
   * Steele's barrier must follow the store, or the collector could scan the holder again before it.
   */
  @Override
  public void afterStore(Processor cpu, int object, int field, int value) {
    if (barrier == Barrier.STEELE && object != heap.globals() && value != NULL) {
      cpu.fence();
      int epoch = cpu.load(homeOf(object).epoch);
      if (isMarking(epoch) && colourOf(cpu.load(value)) == white(epoch)) {
        turnGrey(cpu, object, black(epoch));
      }
    }
  }

  @Override
  public void afterLoad(Processor cpu, int value) {
    if (barrier == Barrier.READ) {
      shade(cpu, value);
    }
  }

  /** A dead object's referent may be free. Its header then has no colour. */
  void shade(Processor cpu, int object) {
    if (object != NULL) {
      int epoch = cpu.load(homeOf(object).epoch);
      if (isMarking(epoch)) {
        turnGrey(cpu, object, white(epoch));
      }
    }
  }

  private void turnGrey(Processor cpu, int object, int from) {
    int header;
    do {
      header = cpu.load(object);
    } while (colourOf(header) == from && !update(cpu, object, header, painted(header, GREY)));
  }

  /** Figure 8 writes the header back, whatever has happened to it since it was read. */
  boolean update(Processor cpu, int object, int seen, int header) {
    if (has(Repair.HEADER_CAS)) {
      return cpu.compareAndSwap(object, seen, header);
    }
    cpu.store(object, header);
    return true;
  }

  /**
   * Whether a reference is neither internal nor an up-reference. Every collector scans the globals.
   */
  public boolean isCross(int source, int target) {
    return source != heap.globals()
        && target != NULL
        && homeOf(source) != homeOf(target)
        && !homeOf(source).descendsFrom(homeOf(target));
  }

  boolean has(Repair repair) {
    return !lacked.contains(repair);
  }

  boolean hasOneHeaplet() {
    return heaplets.length == 1;
  }

  HeapletThread homeOf(int block) {
    return homes[heap.blockOf(block) - 1];
  }

  /** The address of a block's hold count. */
  int holdsOf(int block) {
    return holds[heap.blockOf(block) - 1];
  }

  // For those who watch.

  /** A bit for each collector that is within a cycle. */
  public long cyclesUnderWay() {
    long underWay = 0;
    for (int index = 0; index < heaplets.length; index++) {
      underWay |= processors.isBusy(heaplets[index].thread) ? 1L << index : 0;
    }
    return underWay;
  }

  public String regionOf(int block) {
    return hasOneHeaplet() ? "" : homeOf(block).name;
  }

  public boolean isGrey(int block) {
    return colourOf(heap.header(block)) == GREY;
  }

  public boolean isMarked(int block) {
    return (heap.header(block) & black(machine().memory().get(homeOf(block).epoch))) != 0;
  }
}
