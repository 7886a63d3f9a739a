package org.gcverify.impl.beats;

import java.util.Set;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.Register;

/**
 * The most general load on a {@link BeatScheduler}. Each step is the action of that name in
 * specs/shared/Beats.tla.
 */
public final class Bursts {
  private final Machine machine = Machine.withoutHeap();
  private final BeatScheduler scheduler;
  private final TickWindow recent;
  private final Register limit;
  private final Register fill;
  private final Register owed;

  public Bursts(Signature signature, Control control, Set<BeatScheduler.Part> parts) {
    int largest = signature.nurseryBeats() * signature.beat();
    this.scheduler = new BeatScheduler(machine.memory(), signature, control, parts);
    this.recent = new TickWindow(machine.memory(), signature);
    this.limit = new Register(machine.memory(), largest);
    this.fill = new Register(machine.memory(), largest);
    this.owed = new Register(machine.memory(), largest);
    declareProgram(machine.actors().get(0));
    declareCollector(machine.addThread("collector", Actor.Role.COLLECTOR));
  }

  private void declareProgram(Actor program) {
    program.runOnlyWhen(() -> owed() == 0);
    program.step("Mutate", () -> true, () -> tick("runs for a tick", false));
    if (scheduler.isWorkBased()) {
      program.step(
          "AllocateAndPay",
          () -> true,
          () -> set(owed, 1, "allocates, and owes {number} tick of work"));
    }
    program.step(
        "Allocate",
        () -> fill() < limit(),
        () -> set(fill, fill() + 1, "fills the nursery to {number}"));
    // Operands count from 1, and there may be no survivors.
    program.stepForAny(
        "BeginEvacuation",
        () -> fill() > 0,
        from -> from <= fill() + 1 ? from : Action.NONE,
        operand -> beginEvacuation(operand - 1));
  }

  private void declareCollector(Actor collector) {
    collector.step("Work", () -> owed() > 0 && !scheduler.hasQuantumExpired(), this::work);
    collector.step(
        "Handoff",
        () -> owed() > 0 && scheduler.hasQuantumExpired(),
        () -> set(owed, 0, "hands the nursery off"));
    collector.step(
        "Resize",
        () -> owed() == 0 && limit() < scheduler.safeNurserySize(),
        () -> set(limit, scheduler.safeNurserySize(), "sizes the nursery at {number}"));
    collector.step(
        "Collect",
        () -> owed() == 0 && scheduler.mayCollect(),
        () -> tick("takes a tick for the major cycle", true));
  }

  private void beginEvacuation(int survivors) {
    set(owed, survivors, "begins an evacuation that costs {number}");
    fill.set(0);
    limit.set(0);
  }

  private void work() {
    owed.set(owed() - 1);
    tick("takes a tick while the program waits", true);
  }

  private void tick(String words, boolean byCollector) {
    machine.say(words);
    recent.add(byCollector);
    scheduler.tick(byCollector);
  }

  private void set(Register register, int value, String words) {
    machine.say(words, value);
    register.set(value);
  }

  public Machine machine() {
    return machine;
  }

  public BeatScheduler scheduler() {
    return scheduler;
  }

  /** The ticks that the program has lost. */
  public TickWindow recent() {
    return recent;
  }

  public int limit() {
    return limit.get();
  }

  public int fill() {
    return fill.get();
  }

  public int owed() {
    return owed.get();
  }
}
