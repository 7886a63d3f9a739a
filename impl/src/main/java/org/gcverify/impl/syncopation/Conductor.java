package org.gcverify.impl.syncopation;

import static org.gcverify.impl.memory.Memory.NULL;

import org.gcverify.impl.beats.BeatScheduler;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.metronome.MajorCycle;
import org.gcverify.impl.metronome.Metronome;
import org.gcverify.impl.mutator.Mutator;
import org.gcverify.impl.tracing.Phase;
import org.jspecify.annotations.Nullable;

/**
 * Runs one thread's program on a Metronome, with or without a nursery, under a {@link
 * BeatScheduler}. Time is counted in steps, so that a run can be repeated. The arguments are those
 * of {@link Mutator}.
 */
public final class Conductor {
  /** Garbage is freed within three cycles, and one more may be under way. */
  private static final int CYCLES_TO_FREE_ANYTHING = 4;

  private final Collector collector;
  private final MajorCycle major;
  private final @Nullable Syncopation generations;
  private final Mutator mutator;
  private final BeatScheduler scheduler;
  private final int stepsInATick;
  private int operations;
  private int worstWindow;
  private long cycles;
  private long handoffs;
  private long stalledTicks;
  private int nurseryLimit;

  public Conductor(
      Metronome collector, Mutator mutator, BeatScheduler scheduler, int stepsInATick) {
    this(collector, collector.major(), null, mutator, scheduler, stepsInATick);
  }

  public Conductor(
      Syncopation collector, Mutator mutator, BeatScheduler scheduler, int stepsInATick) {
    this(collector, collector.major(), collector, mutator, scheduler, stepsInATick);
  }

  private Conductor(
      Collector collector,
      MajorCycle major,
      @Nullable Syncopation generations,
      Mutator mutator,
      BeatScheduler scheduler,
      int stepsInATick) {
    this.collector = collector;
    this.major = major;
    this.generations = generations;
    this.mutator = mutator;
    this.scheduler = scheduler;
    this.stepsInATick = stepsInATick;
    resizeNursery();
  }

  /** Makes an object with an array of some length. Waits for the collector if the heap is full. */
  public void allocate(int target, int length) {
    long deadline = cycles + CYCLES_TO_FREE_ANYTHING;
    int block = blockFor(length);
    while (block == NULL) {
      if (cycles > deadline) {
        throw new IllegalStateException("the heap is full of live objects");
      }
      stalledTicks++;
      endMutatorTick();
      block = blockFor(length);
    }
    mutator.allocate(target, block, length);
    countOperation();
  }

  public void store(int holder, int field, int source) {
    // An entry takes a block. If there is no room even then, nothing is young and none is needed.
    if (generations != null
        && generations.records(mutator.objectIn(holder), mutator.valueIn(source))) {
      makeRoomFor(1, generations);
    }
    mutator.store(holder, field, source);
    countOperation();
  }

  public void load(int target, int holder, int field) {
    mutator.load(target, holder, field);
    countOperation();
  }

  private int blockFor(int length) {
    int young = NULL;
    if (generations != null
        && generations.view().mayMake(length)
        && makeRoomFor(generations.costOf(length), generations)) {
      young = collector.nextFreeBlockFor(length, generations.nursery().startOf(1));
    }
    return young != NULL ? young : collector.nextFreeBlockFor(length, NULL);
  }

  /** Evacuates a nursery that lacks room for some blocks. Returns whether it has that room now. */
  private boolean makeRoomFor(int blocks, Syncopation nested) {
    Nursery nursery = nested.nursery();
    if (nursery.used() + blocks > nurseryLimit && !nursery.isEmpty()) {
      nested.beginEvacuation();
      evacuate(nested);
    }
    return nursery.used() + blocks <= nurseryLimit;
  }

  private void countOperation() {
    if (++operations == stepsInATick) {
      endMutatorTick();
    }
  }

  private void endMutatorTick() {
    operations = 0;
    tick(false);
    while (scheduler.mayCollect()) {
      for (int step = 0; step < stepsInATick && major.actor().hasStep(); step++) {
        advanceMajor();
      }
      tick(true);
      if (generations != null) {
        evacuate(generations);
      }
    }
    if (generations != null) {
      // All that it can do outside an evacuation is to open a nursery from the reserve.
      generations.evacuator().actor().advance();
      resizeNursery();
    }
  }

  private void evacuate(Syncopation nested) {
    Nursery nursery = nested.nursery();
    while (nursery.isEvacuating()) {
      if (scheduler.hasQuantumExpired()) {
        nested.handOff();
        handoffs++;
      } else {
        for (int step = 0; step < stepsInATick && nursery.isEvacuating(); step++) {
          nested.evacuator().actor().advance();
        }
        tick(true);
      }
    }
    if (nursery.isPaused()) {
      advanceMajor();
    }
    resizeNursery();
  }

  /**
   * A block costs at most a step to copy and one for each field. The last step empties the nursery.
   */
  private void resizeNursery() {
    if (generations != null) {
      int steps = scheduler.safeNurserySize() * stepsInATick - 1;
      nurseryLimit =
          Math.min(
              generations.nursery().size(), steps / (1 + collector.machine().bounds().fields()));
    }
  }

  private void advanceMajor() {
    Phase before = major.phase();
    major.actor().advance();
    cycles += before != Phase.IDLE && major.phase() == Phase.IDLE ? 1 : 0;
  }

  private void tick(boolean byCollector) {
    scheduler.tick(byCollector);
    worstWindow = Math.max(worstWindow, scheduler.used(scheduler.signature().window()));
  }

  /** The most ticks that the collector has had in any sliding window. */
  public int worstWindow() {
    return worstWindow;
  }

  public long cycles() {
    return cycles;
  }

  public long handoffs() {
    return handoffs;
  }

  /** The mutator's ticks that were spent waiting for memory. */
  public long stalledTicks() {
    return stalledTicks;
  }
}
