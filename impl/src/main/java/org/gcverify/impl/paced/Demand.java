package org.gcverify.impl.paced;

import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.Counters;
import org.gcverify.impl.memory.Register;

/**
 * The worst load on a {@link Pacer}. Each step is the action of that name in
 * specs/paced/Demand.tla.
 */
public final class Demand {
  private final Machine machine = Machine.withoutHeap();
  private final Counters counts = new Counters(machine.memory());
  private final Pacer pacer;
  private final int liveUnits;
  private final Register used;
  private final Register live;
  private final Register condemned;
  private final Register left;
  private final Register debt;

  public Demand(Blueprint blueprint) {
    int units = blueprint.number("heap-units");
    this.pacer = new Pacer(machine.memory(), blueprint, units);
    this.liveUnits = blueprint.number("live-units");
    this.used = counts.add("used", units);
    this.live = counts.add("live", units);
    this.condemned = counts.add("condemned", units);
    this.left = counts.add("left", units);
    this.debt = counts.add("debt", pacer.mostProgress());
    Actor program = machine.actors().get(0);
    program.step("Allocate", () -> mayAllocate() && used.get() < size(), this::allocate);
    program.step("Drop", () -> debt.get() == 0 && live.get() > 0, this::drop);
    machine
        .addThread("collector", Actor.Role.COLLECTOR)
        .step("Work", () -> left.get() > 0, this::work);
  }

  public Machine machine() {
    return machine;
  }

  public Counters counts() {
    return counts;
  }

  public int size() {
    return pacer.size();
  }

  public boolean isOutOfMemory() {
    return mayAllocate() && used.get() == size();
  }

  private boolean mayAllocate() {
    return debt.get() == 0 && live.get() < liveUnits;
  }

  private void allocate() {
    debt.set(pacer.charge(used.get()));
    used.add(1);
    live.add(1);
    left.add(1);
    machine.say(
        "allocates a unit, which leaves {number} free, and owes {number}",
        size() - used.get(),
        debt.get());
  }

  private void drop() {
    machine.say("drops a unit");
    live.add(-1);
  }

  private void work() {
    machine.say("scans a unit");
    debt.add(debt.get() > 0 ? -1 : 0);
    left.add(-1);
    if (left.get() == 0) {
      machine.say("ends the cycle, which frees {number}", condemned.get());
      used.add(-condemned.get());
      condemned.set(used.get() - live.get());
      left.set(used.get());
    }
  }
}
