package org.gcverify.impl.timed;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.gcverify.impl.beats.BeatScheduler;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.syncopation.Nursery;
import org.gcverify.impl.syncopation.Syncopation;

/** Each step is the action of that name in specs/syncopation/TimedSyncopation.tla. */
public final class TimedSyncopation extends Clock {
  private final Syncopation collector;
  private final Nursery nursery;

  public TimedSyncopation(Syncopation collector, BeatScheduler scheduler, Quota quota) {
    super(collector, scheduler, List.of(quota), scheduler.signature().window());
    this.collector = collector;
    this.nursery = collector.nursery();
    Actor major = onClock(collector.major().actor());
    machine.actors().get(0).step("Pause", this::nurseryIsFull, collector::beginEvacuation);
    major.step("Pause", this::nurseryIsFirst, collector::beginEvacuation);
    BooleanSupplier majorsTurn = () -> isCollectorsTurn() && !nurseryIsFirst();
    for (Action step : collector.major().actor().actions()) {
      if (step.name().startsWith("Evacuate")) {
        major.stepAround("Pause", step, majorsTurn, step::run);
      } else {
        inOneTick(
            "Collect",
            step,
            () -> nursery.isPaused() || majorsTurn.getAsBoolean(),
            () -> pass(true));
      }
    }
    Actor evacuator = onClock(collector.evacuator().actor());
    for (Action step : collector.evacuator().actor().actions()) {
      switch (step.name()) {
        case "Handoff" ->
            evacuator.stepAround("Expire", step, scheduler::hasQuantumExpired, step::run);
        case "OpenNursery" -> evacuator.stepAround("Open", step, () -> true, step::run);
        default ->
            inOneTick("Evacuate", step, () -> !scheduler.hasQuantumExpired(), () -> pass(true));
      }
    }
  }

  /** The most ticks that an evacuation of so many objects can take. */
  public static int work(int objects, int fields, int nurserySize) {
    return objects * fields + nurserySize + 1;
  }

  @Override
  protected boolean isProgramsTurn() {
    return isSettled() && !scheduler.mayCollect();
  }

  private boolean isCollectorsTurn() {
    return isSettled() && scheduler.mayCollect();
  }

  private boolean isSettled() {
    return !nursery.isPaused() && !collector.evacuator().mayOpenNursery();
  }

  @Override
  protected int nextBlock(int shape, int from) {
    boolean goesToNursery = goesToNursery(collector.view().layout().lengthOf(shape));
    int block =
        collector.nextFreeBlockFor(
            shape, goesToNursery ? Math.max(from, nursery.startOf(1)) : from);
    return nursery.contains(block) == goesToNursery ? block : NULL;
  }

  private boolean goesToNursery(int length) {
    return scheduler.resizes()
        ? collector.costOf(length) <= nursery.space()
            && work(nursery.filled() + 1, machine.bounds().fields(), nursery.size())
                <= scheduler.safeNurserySize()
        : nursery.current() != 0 && !collector.fitsNoNursery(length);
  }

  @Override
  protected boolean mustWaitIfRefused() {
    return nursery.isEmpty();
  }

  private boolean nurseryIsFirst() {
    return !nursery.isEmpty()
        && scheduler.handsOff()
        && scheduler.used(1) == 0
        && isCollectorsTurn();
  }

  private boolean nurseryIsFull() {
    int slots = machine.bounds().slots();
    return !nursery.isEmpty()
        && isProgramsTurn()
        && (nursery.space() == 0
            || IntStream.range(0, machine.bounds().mutators() * slots)
                .anyMatch(root -> isRefused(root / slots, root % slots)));
  }
}
