package org.gcverify.impl.timed;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.gcverify.impl.beats.BeatScheduler;
import org.gcverify.impl.beats.TickWindow;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.HeapView;
import org.gcverify.impl.memory.Register;
import org.gcverify.impl.mutator.Mutator;
import org.gcverify.impl.mutator.MutatorObserver;

/**
 * Puts a collector and its program on a clock: specs/shared/Clock.tla. A subclass says whose each
 * tick is, and declares the collector's steps.
 */
public abstract class Clock {
  protected final Machine machine;
  protected final BeatScheduler scheduler;

  private final Collector collector;
  private final HeapView heap;
  private final List<Quota> quotas;
  private final List<Actor> untimed;
  private final int lap;
  private final TickWindow recent;
  private final Register tick;
  private final Register[] due;
  private final Register waiting;

  /** The scheduler is in the collector's memory. After {@code lap} ticks all schedules repeat. */
  protected Clock(Collector collector, BeatScheduler scheduler, List<Quota> quotas, int lap) {
    this.collector = collector;
    this.machine = collector.machine();
    this.heap = collector.view();
    this.scheduler = scheduler;
    this.quotas = quotas;
    this.lap = lap;
    this.recent = new TickWindow(machine.memory(), scheduler.signature());
    this.tick = new Register(machine.memory(), lap - 1);
    this.due =
        quotas.stream()
            .map(quota -> new Register(machine.memory(), quota.ticks() - 1))
            .toArray(Register[]::new);
    this.waiting = new Register(machine.memory(), 1);
    List<Mutator> mutators = Mutator.attach(collector, new MutatorObserver() {});
    this.untimed = machine.withdrawSteps();
    // It comes first, so that a shortest run has no operation that it could do without.
    machine.actors().get(0).step("Compute", this::isProgramsTurn, () -> run(NULL, this::compute));
    for (int thread = 0; thread < mutators.size(); thread++) {
      declareProgram(mutators.get(thread), thread);
    }
  }

  protected abstract boolean isProgramsTurn();

  /** The first block at or above an address that the allocator would offer, or null. */
  protected int nextBlock(int shape, int from) {
    return collector.nextFreeBlockFor(shape, from);
  }

  /** False if a thread that is refused memory has something else to try. */
  protected boolean mustWaitIfRefused() {
    return true;
  }

  /** Comes just before each tick that no collector has. */
  protected void rest() {}

  private void declareProgram(Mutator mutator, int thread) {
    Actor actor = machine.actors().get(thread);
    for (Action step : untimed.get(thread).actions()) {
      if (List.of("Load", "Store", "Copy", "Drop").contains(step.name())) {
        actor.stepAround(
            "Access", step, this::isProgramsTurn, operand -> run(NULL, () -> step.run(operand)));
      }
    }
    for (int each = 0; each < machine.bounds().slots(); each++) {
      int slot = each;
      IntStream.range(0, collector.shapes())
          .forEach(
              shape ->
                  actor.stepForAny(
                      "New",
                      this::isProgramsTurn,
                      from -> nextPermitted(thread, slot, shape, from),
                      block -> run(block, () -> mutator.allocate(slot, block, shape))));
      actor.step(
          "Wait",
          () -> isProgramsTurn() && mustWaitIfRefused() && isRefused(thread, slot),
          this::waitForMemory);
    }
  }

  private int nextPermitted(int thread, int slot, int shape, int from) {
    int block = nextBlock(shape, from);
    while (block != NULL && !permits(heap.blockOf(block), thread, slot)) {
      block = nextBlock(shape, block + 1);
    }
    return block;
  }

  /** Whether the quotas allow an allocation into a slot for which there is no block. */
  protected final boolean isRefused(int thread, int slot) {
    for (Quota quota : quotas) {
      for (int shape = 0; quota.first() <= quota.last() && shape < collector.shapes(); shape++) {
        if (!quota.covers(heap.blockOf(nextBlock(shape, heap.addressOf(quota.first()))))
            && permits(quota.first(), thread, slot)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean permits(int block, int thread, int slot) {
    for (int index = 0; index < due.length; index++) {
      Quota quota = quotas.get(index);
      if (quota.covers(block)
          && (due[index].get() > 0
              || Long.bitCount(keptBeside(thread, slot) & quota.blocks()) >= quota.live())) {
        return false;
      }
    }
    return true;
  }

  /** The objects that stay reachable if a slot is overwritten. */
  private long keptBeside(int thread, int slot) {
    long kept = withChildren(heap.globals(), 0);
    for (int other = 0; other < machine.bounds().mutators(); other++) {
      for (int held = 0; held < machine.bounds().slots(); held++) {
        kept =
            other == thread && held == slot ? kept : with(machine.stacks().get(other, held), kept);
      }
    }
    return kept;
  }

  private long with(int reference, long found) {
    int object = heap.resolve(reference);
    long bit = 1L << heap.blockOf(object);
    return object == NULL || (found & bit) != 0 ? found : withChildren(object, found | bit);
  }

  private long withChildren(int object, long found) {
    long all = found;
    for (int field = 0; field < heap.fieldCount(object); field++) {
      all = with(heap.peek(object, field), all);
    }
    return all;
  }

  private void compute() {
    machine.say("computes");
  }

  /** A tick of the program, in which it allocates a block, or null. */
  private void run(int block, Runnable operation) {
    rest();
    pass(false);
    operation.run();
    waiting.set(0);
    for (int index = 0; index < due.length; index++) {
      Quota quota = quotas.get(index);
      due[index].set(
          Math.max(0, (quota.covers(heap.blockOf(block)) ? quota.ticks() : due[index].get()) - 1));
    }
  }

  private void waitForMemory() {
    rest();
    pass(true);
    machine.say("finds no memory for a new object, and waits");
    waiting.set(1);
  }

  /** Tells the time, and moves it on. */
  protected final void pass(boolean isLost) {
    int inMeasure = tick() % scheduler.signature().window();
    int beat = scheduler.signature().beat();
    machine.say("beat {number}, tick {number}", inMeasure / beat + 1, inMeasure % beat + 1);
    tick.set((tick() + 1) % lap);
    recent.add(isLost);
    scheduler.tick(isLost);
  }

  /** The thread that has taken the place of one of the collector's. */
  protected final Actor onClock(Actor thread) {
    return machine.actors().get(untimed.indexOf(thread));
  }

  /** Lets one of the collector's steps be taken in a tick of its own. */
  protected final void inOneTick(
      String name, Action step, BooleanSupplier guard, Runnable ticking) {
    onClock(step.actor())
        .stepAround(
            name,
            step,
            guard,
            operand -> {
              ticking.run();
              step.run(operand);
            });
  }

  // The state, for those who watch.

  public final BeatScheduler scheduler() {
    return scheduler;
  }

  /** The ticks that the program has lost. */
  public final TickWindow recent() {
    return recent;
  }

  public final List<Quota> quotas() {
    return quotas;
  }

  public final int tick() {
    return tick.get();
  }

  public final int due(int quota) {
    return due[quota].get();
  }

  public final boolean isWaiting() {
    return waiting.get() != 0;
  }
}
