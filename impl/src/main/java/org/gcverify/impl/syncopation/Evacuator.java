package org.gcverify.impl.syncopation;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.IndexSet;
import org.gcverify.impl.metronome.MajorCycle;
import org.gcverify.impl.metronome.MovingHeap;
import org.gcverify.impl.metronome.Rule;

/**
 * Empties the nursery, or hands it off. Each step is the action of that name in
 * specs/syncopation/Syncopation.tla.
 */
public final class Evacuator {
  private final Machine machine;
  private final Heap heap;
  private final Set<Rule> rules;
  private final Nursery nursery;
  private final MajorCycle major;
  private final MovingHeap objects;
  private final IndexSet unfixed;
  private final Actor actor;
  private final IntPredicate isUncopied = this::isUncopied;
  private Consumer<String> listener = step -> {};

  Evacuator(Machine machine, Set<Rule> rules, Nursery nursery, MajorCycle major, boolean handsOff) {
    this.machine = machine;
    this.heap = machine.heap();
    this.rules = rules;
    this.nursery = nursery;
    this.major = major;
    this.objects = major.objects();
    this.unfixed = new IndexSet(machine.memory(), heap.globals());
    this.actor = machine.addThread("evacuator", Actor.Role.COLLECTOR);
    step(
        "CopyRoot",
        () -> nursery.isEvacuating() && canPromote(nextRoot()),
        () -> promote(nextRoot()));
    step(
        "CopyRemembered",
        () -> atEntry() && canPromote(peek(entry())),
        () -> promote(load(touchEntry())));
    step("FixRemembered", () -> atEntry() && !isUncopied(peek(entry())), this::fixRemembered);
    step(
        "CopyReferent",
        () -> atCopy() && canPromote(peek(unfixed.next(0))),
        () -> promote(load(unfixed.next(0))));
    step("FixCopy", () -> atCopy() && !isUncopied(peek(unfixed.next(0))), this::fixCopy);
    step("EndEvacuation", () -> rootsAreDone() && !atEntry() && !atCopy(), this::end);
    step("OpenNursery", this::mayOpenNursery, this::open);
    if (handsOff) {
      step("Handoff", nursery::isEvacuating, this::handOff);
    }
  }

  private void step(String name, BooleanSupplier guard, Runnable effect) {
    actor.step(
        name,
        guard,
        () -> {
          listener.accept(name);
          effect.run();
        });
  }

  /** Tells a listener the name of each step, just before it. */
  public void reportTo(Consumer<String> newListener) {
    listener = newListener;
  }

  public Actor actor() {
    return actor;
  }

  /** Whether the field at a place is of a promoted object, and awaits its scan. */
  public boolean isUnfixed(int place) {
    return place < nursery.startOf(1) && unfixed.contains(place);
  }

  public IndexSet unfixed() {
    return unfixed;
  }

  private boolean isUncopied(int reference) {
    return nursery.contains(reference)
        && heap.isInUse(reference)
        && !objects.isForwarded(reference);
  }

  private int nextRoot() {
    return machine.stacks().least(isUncopied);
  }

  private boolean rootsAreDone() {
    return nursery.isEvacuating() && nextRoot() == NULL;
  }

  private boolean atEntry() {
    return nursery.entryCount() > 0 && rootsAreDone();
  }

  private boolean atCopy() {
    return nursery.entryCount() == 0 && !unfixed.isEmpty() && rootsAreDone();
  }

  private boolean canPromote(int reference) {
    return isUncopied(reference) && objects.nextVacancy(objects.sizeOf(reference), NULL) != NULL;
  }

  private void promote(int object) {
    int copy = objects.nextVacancy(objects.sizeOf(object), NULL);
    machine.say("promotes {object} to {object}", object, copy);
    objects.move(object, copy);
    if (rules.contains(Rule.PROMOTE_BLACK) && major.blackIsMarked(copy)) {
      major.marks().blacken(copy);
    }
    int first = rules.contains(Rule.SCAN_ARRAYLETS) ? 0 : objects.layout().fieldsInArraylets();
    for (int field = first; field < heap.fieldCount(copy); field++) {
      unfixed.add(heap.placeOf(copy, field));
    }
  }

  /** The newest entry. Its holder may have been relocated since it was remembered. */
  private int entry() {
    int place = nursery.entry(0);
    return rules.contains(Rule.FORWARD_REMEMBERED)
        ? heap.placeOf(objects.forwarded(heap.holderOf(place)), heap.fieldAt(place))
        : place;
  }

  private int touchEntry() {
    heap.touch(heap.holderOf(nursery.entry(0)));
    return entry();
  }

  private void fixRemembered() {
    machine.say("takes an entry of the remembered set");
    fix(touchEntry());
    nursery.dropEntry();
  }

  private void fixCopy() {
    fix(unfixed.next(0));
    unfixed.remove(unfixed.next(0));
  }

  private void fix(int place) {
    int holder = heap.holderOf(place);
    int value = load(place);
    machine.say("scans {field}", holder, heap.fieldAt(place));
    if (nursery.contains(value)) {
      machine.say("points it to {object}", objects.forwarded(value));
      objects.store(holder, heap.fieldAt(place), objects.forwarded(value));
    }
  }

  private void end() {
    machine.say("empties the nursery");
    for (int object = firstYoung(); nursery.contains(object); object = objects.nextInUse(object)) {
      objects.free(object);
    }
    restartIn(nursery.current());
  }

  /** The quantum has expired (4.2). The nursery becomes an off-beat page as it is. */
  void handOff() {
    machine.say("hands the nursery off, as the quantum has expired");
    for (int object = firstYoung();
        nursery.contains(object);
        object = objects.nextInUse(object + 1)) {
      major.marks().whitenBlock(object);
      if (rules.contains(Rule.OFF_BEAT_BLACK) && major.blackIsMarked(object)) {
        major.marks().blacken(object);
      }
    }
    unfixed.clear();
    restartIn(nextReserve());
    if (nursery.current() == 0) {
      machine.say("finds no reserve");
    }
  }

  private void restartIn(int next) {
    nursery.reset(next);
    nursery.pause(
        nursery.pause() == Nursery.Pause.PROGRAM ? Nursery.Pause.NOBODY : Nursery.Pause.DONE);
  }

  public boolean mayOpenNursery() {
    return nursery.current() == 0 && !nursery.isPaused() && nextReserve() != 0;
  }

  private void open() {
    machine.say("takes a nursery from the reserve");
    nursery.reset(nextReserve());
  }

  private int nextReserve() {
    for (int other = 1; other <= nursery.count(); other++) {
      if (other != nursery.current() && !isOffBeat(other)) {
        return other;
      }
    }
    return 0;
  }

  /** Whether a nursery has been handed off, and is not yet empty. */
  public boolean isOffBeat(int other) {
    int resident = objects.nextInUse(nursery.startOf(other));
    return other != nursery.current() && resident != NULL && resident < nursery.startOf(other + 1);
  }

  private int firstYoung() {
    return objects.nextInUse(nursery.startOf(nursery.current()));
  }

  private int peek(int place) {
    return objects.peek(heap.holderOf(place), heap.fieldAt(place));
  }

  private int load(int place) {
    return objects.load(heap.holderOf(place), heap.fieldAt(place));
  }
}
