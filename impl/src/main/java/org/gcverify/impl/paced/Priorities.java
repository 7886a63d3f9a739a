package org.gcverify.impl.paced;

import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.Counters;
import org.gcverify.impl.memory.Register;

/**
 * A collector that a critical thread preempts, and that is boosted above the others when memory is
 * short. Each step is the action of that name in specs/paced/Priorities.tla.
 */
public final class Priorities {
  private final Machine machine = Machine.withoutHeap();
  private final Counters counts = new Counters(machine.memory());
  private final Blueprint given;
  private final int reserve;
  private final boolean boosts;
  private final boolean preempts;
  private final Register free;
  private final Register condemned;
  private final Register worked;
  private final Register wanted;
  private final Register rest;
  private final Register collecting = new Register(machine.memory(), 1);

  public Priorities(Blueprint blueprint) {
    this.given = blueprint;
    this.reserve = blueprint.number("reserve");
    this.boosts = blueprint.isOn("boost");
    this.preempts = blueprint.isOn("preempt-collector");
    this.free = counts.add("free", blueprint.number("heap-units"));
    this.condemned = counts.add("condemned", blueprint.number("heap-units"));
    this.worked = counts.add("worked", blueprint.number("cycle-ticks"));
    this.wanted = counts.add("wanted", blueprint.number("critical-units"));
    this.rest = counts.add("rest", blueprint.number("critical-period"));
    free.set(blueprint.number("heap-units"));
    Actor others = machine.actors().get(0);
    others.runOnlyWhen(
        () -> wanted.get() == 0 && !isCollecting() && (free.get() > reserve || !boosts));
    others.step("Allocate", () -> free.get() > reserve, this::allocate);
    others.step("Mutate", () -> true, this::tick);
    Actor critical = machine.addThread("critical", Actor.Role.MUTATOR);
    critical.step("Release", () -> wanted.get() == 0 && rest.get() == 0, this::release);
    critical.step(
        "AllocateCritical",
        () -> wanted.get() > 0 && !isDelayed() && !isOutOfMemory(),
        this::allocateCritical);
    Actor collector = machine.addThread("collector", Actor.Role.COLLECTOR);
    collector.step("BeginTick", () -> wanted.get() == 0 && !isCollecting(), this::beginTick);
    collector.step(
        "EndTick", () -> isCollecting() && (wanted.get() == 0 || !preempts), this::endTick);
  }

  public Machine machine() {
    return machine;
  }

  public Counters counts() {
    return counts;
  }

  public boolean isCollecting() {
    return collecting.get() != 0;
  }

  public boolean isDelayed() {
    return wanted.get() > 0 && isCollecting() && !preempts;
  }

  public boolean isOutOfMemory() {
    return wanted.get() > 0 && free.get() == 0;
  }

  private void release() {
    machine.say("is released");
    wanted.set(given.number("critical-units"));
    rest.set(given.number("critical-period"));
  }

  private void allocateCritical() {
    allocate();
    wanted.add(-1);
  }

  private void allocate() {
    free.add(-1);
    machine.say("allocates a unit, which leaves {number}", free.get());
  }

  private void tick() {
    machine.say("uses up a tick");
    rest.add(rest.get() > 0 ? -1 : 0);
  }

  private void beginTick() {
    machine.say("begins a tick");
    collecting.set(1);
  }

  private void endTick() {
    tick();
    collecting.set(0);
    worked.set((worked.get() + 1) % given.number("cycle-ticks"));
    if (worked.get() == 0) {
      machine.say("ends the cycle, which frees {number}", condemned.get());
      free.add(condemned.get());
      condemned.set(
          Math.max(0, given.number("heap-units") - free.get() - given.number("live-units")));
    }
  }
}
