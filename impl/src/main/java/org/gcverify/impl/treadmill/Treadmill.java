package org.gcverify.impl.treadmill;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.stream.IntStream;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.EnumRegister;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.IndexSet;
import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.memory.Register;
import org.gcverify.impl.tracing.FieldCursor;
import org.gcverify.impl.tracing.Phase;

/**
 * Each step is the action of that name in specs/treadmill/Treadmill.tla. An object's shape is its
 * list, from 0, and its size is one more.
 */
public final class Treadmill implements Collector {
  /** Builds one. */
  public static final class Factory implements Blueprint.Factory {
    @Override
    public Treadmill build(Blueprint blueprint) {
      return new Treadmill(blueprint);
    }
  }

  /** Each size has a ring of each. */
  public enum Colour {
    WHITE,
    ECRU,
    GREY,
    BLACK
  }

  private static final int MARK = Heap.FIRST_FLAG;
  private static final int GLOBALS = -1;

  private final Machine machine;
  private final Heap heap;
  private final int lists;

  private final boolean hasBarrier;
  private final boolean rescans;
  private final boolean pauses;
  private final boolean snapshots;
  private final Rings rings;
  private final Register flipped;
  private final EnumRegister<Phase> phase;
  private final FieldCursor cursor;
  private final IndexSet dirty;
  private final IndexSet untried;
  private final Register rescanned;
  private final Trigger trigger;

  private Treadmill(Blueprint blueprint) {
    this.machine = new Machine(blueprint.bounds(), 1);
    this.heap = machine.heap();
    this.lists = blueprint.number("lists");

    this.hasBarrier = blueprint.isOn("write-barrier");
    this.rescans = blueprint.isOn("rescan-stacks");
    this.pauses = blueprint.isOn("final-pause");
    this.snapshots = blueprint.isOn("final-snapshot");
    Memory memory = machine.memory();
    int blocks = machine.bounds().objects();
    this.rings =
        new Rings(memory, blocks, lists * Colour.values().length, blueprint.isOn("packed-headers"));

    for (int block = 1; block <= blocks; block++) {
      rings.append(ring(listOf(block), Colour.WHITE), block);
    }
    this.trigger = new Trigger(memory, blueprint);
    this.flipped = new Register(memory, 1);
    this.phase = new EnumRegister<>(memory, Phase.values());
    this.cursor = new FieldCursor(machine);
    this.dirty = new IndexSet(memory, machine.bounds().mutators());
    this.untried = new IndexSet(memory, machine.bounds().mutators());
    this.rescanned = new Register(memory, 1);

    declareSteps(machine.addThread("collector", Actor.Role.COLLECTOR));
  }

  /** Operands count from 1, and lists and threads from 0. */
  private void declareSteps(Actor collector) {
    collector.step("BeginMarking", () -> !marking(), this::beginMarking);
    collector.stepForAny(
        "PickGrey",
        () -> !cursor.isActive(),
        from -> nextWithGrey(from - 1) + 1,
        list -> pickGrey(list - 1));
    collector.step("ScanField", cursor::isActive, this::scanField);
    collector.stepForAny(
        "ScanStack",
        this::isOutOfWork,
        from -> (pauses ? untried : dirty).next(from - 1) + 1,
        thread -> scanStack(thread - 1));
    collector.step("RescanStacks", this::mustRescan, this::rescanStacks);
    collector.step(
        "Reclaim",
        () -> pauses ? isPausing() && leastEcruOnDirty() == NULL : isOutOfWork() && dirty.isEmpty(),
        this::reclaim);
  }

  // The mutator's side.

  @Override
  public Machine machine() {
    return machine;
  }

  @Override
  public int shapes() {
    return lists;
  }

  @Override
  public int nextFreeBlock(int from) {
    return nextFreeBlockFor(0, from);
  }

  @Override
  public int nextFreeBlockFor(int list, int from) {
    int block = heap.addressOf(rings.first(ring(list, Colour.WHITE)));
    return block >= from && !mustCollect() ? block : NULL;
  }

  /** Whether allocation must wait for a cycle to begin. */
  public boolean mustCollect() {
    return !marking() && trigger.isReached();
  }

  @Override
  public void allocate(int block) {
    boolean isBlack = keepsSnapshot();
    heap.claim(block, sense() == isBlack ? MARK : 0);
    int list = moveTo(isBlack ? Colour.BLACK : Colour.ECRU, block);
    trigger.countAllocated(list);
    if (isBlack) {
      trigger.countMarked(list);
    }
  }

  @Override
  public int read(int object, int field) {
    return heap.load(object, field);
  }

  @Override
  public void barrier(int object, int field, int value) {
    if (marking() && hasBarrier) {
      int old = keepsSnapshot() ? heap.load(object, field) : NULL;
      shade(lesser(old, value));
      shade(Math.max(old, value));
    }
  }

  @Override
  public void slotWritten(int thread, int old, int value) {
    if (marking() && rescans) {
      dirty.add(thread);
    }
  }

  // The collector's steps.

  private void beginMarking() {
    machine.say("begins marking; scans the globals");
    phase.set(Phase.MARKING);
    for (int thread = 0; thread < machine.bounds().mutators(); thread++) {
      dirty.add(thread);
      untried.add(thread);
    }
    shadeRoots(GLOBALS);
  }

  private void pickGrey(int list) {
    int object = heap.addressOf(rings.first(ring(list, Colour.GREY)));
    machine.say("takes {object} off the grey list", object);
    trigger.countMarked(moveTo(Colour.BLACK, object));
    cursor.open(object);
  }

  private void scanField() {
    machine.say("scans {field}", cursor.object(), cursor.field());
    shade(cursor.next());
  }

  private void scanStack(int thread) {
    machine.say("scans the stack of {thread}", thread);
    shadeRoots(thread);
    dirty.remove(thread);
    untried.remove(thread);
  }

  private void rescanStacks() {
    machine.say("rescans the stacks of the threads that have run");
    for (int root = leastEcruOnDirty(); root != NULL; root = leastEcruOnDirty()) {
      shade(root);
    }
    for (int thread = dirty.next(0); thread != IndexSet.NONE; thread = dirty.next(thread + 1)) {
      shadeRoots(thread);
    }
    dirty.clear();
    rescanned.set(1);
  }

  private void reclaim() {
    machine.say("reclaims the ecru lists");
    for (int list = 0; list < lists; list++) {
      poison(ring(list, Colour.ECRU));
      rings.splice(ring(list, Colour.ECRU), ring(list, Colour.WHITE));
      rings.splice(ring(list, Colour.BLACK), ring(list, Colour.ECRU));
    }
    flipped.set(1 - flipped.get());
    trigger.keepMarked();
    dirty.clear();
    rescanned.set(0);
    phase.set(Phase.IDLE);
  }

  /**
   * No part of the Treadmill, which never reads what this writes. It lets a stale use be caught.
   */
  private void poison(int ring) {
    for (int block = rings.first(ring); block != 0; block = rings.after(block)) {
      machine.say("frees {object}", heap.addressOf(block));
      heap.release(heap.addressOf(block));
    }
  }

  private void shade(int reference) {
    if (reference != NULL && isEcru(heap.touch(reference))) {
      machine.say("shades {object}", reference);
      heap.setHeader(reference, heap.header(reference) ^ MARK);
      moveTo(Colour.GREY, reference);
    }
  }

  /** In address order, so that the lists do not depend on which root holds what. */
  private void shadeRoots(int thread) {
    for (int root = leastEcru(thread); root != NULL; root = leastEcru(thread)) {
      shade(root);
    }
    for (int index = 0; index < rootCount(thread); index++) {
      shade(root(thread, index));
    }
  }

  private int leastEcruOnDirty() {
    int least = NULL;
    for (int thread = dirty.next(0); thread != IndexSet.NONE; thread = dirty.next(thread + 1)) {
      least = lesser(least, leastEcru(thread));
    }
    return least;
  }

  private int leastEcru(int thread) {
    int least = NULL;
    for (int index = 0; index < rootCount(thread); index++) {
      least = isEcru(root(thread, index)) ? lesser(least, root(thread, index)) : least;
    }
    return least;
  }

  private static int lesser(int one, int other) {
    return one == NULL || (other != NULL && other < one) ? other : one;
  }

  private int rootCount(int thread) {
    return thread == GLOBALS ? machine.bounds().globals() : machine.bounds().slots();
  }

  private int root(int thread, int index) {
    return thread == GLOBALS
        ? heap.peek(heap.globals(), index)
        : machine.stacks().get(thread, index);
  }

  public boolean isEcru(int reference) {
    return reference != NULL
        && heap.isInUse(reference)
        && heap.blockHas(reference, MARK) != sense();
  }

  /** Returns the object's list. */
  private int moveTo(Colour colour, int object) {
    int list = listOf(heap.blockOf(object));
    rings.moveTo(ring(list, colour), heap.blockOf(object));
    return list;
  }

  private int nextWithGrey(int from) {
    for (int list = from; list < lists; list++) {
      if (rings.first(ring(list, Colour.GREY)) != 0) {
        return list;
      }
    }
    return IndexSet.NONE;
  }

  private boolean marking() {
    return phase.is(Phase.MARKING);
  }

  private boolean isOutOfWork() {
    return marking() && !cursor.isActive() && nextWithGrey(0) == IndexSet.NONE;
  }

  private boolean isPausing() {
    return pauses && untried.isEmpty() && isOutOfWork();
  }

  public boolean keepsSnapshot() {
    return snapshots && hasRescanned();
  }

  private boolean mustRescan() {
    return isPausing() && leastEcruOnDirty() != NULL;
  }

  // The state, for those who watch.

  /** Whether a stack is due for a scan that is neither its first nor in the first pause. */
  public boolean isDueAnotherRescan() {
    if (pauses) {
      return hasRescanned() && mustRescan();
    }
    return isOutOfWork()
        && IntStream.range(0, machine.bounds().mutators())
            .anyMatch(thread -> dirty.contains(thread) && !untried.contains(thread));
  }

  public boolean hasRescanned() {
    return rescanned.get() != 0;
  }

  /** Whether the next step may be one that shades roots. */
  public boolean mayScanRoots() {
    return !marking() || isOutOfWork();
  }

  /** Whether a block, by its number, is on a ring of that colour. */
  public boolean has(Colour colour, int block) {
    int member = rings.first(ring(listOf(block), colour));
    // Even a broken ring ends the walk.
    for (int left = rings.nodes(); left > 0 && member != 0 && member != block; left--) {
      member = rings.after(member);
    }
    return member == block;
  }

  public int listOf(int block) {
    return (block - 1) % lists;
  }

  @SuppressWarnings("EnumOrdinal") // The number never leaves this heap.
  public int ring(int list, Colour colour) {
    return colour.ordinal() * lists + list;
  }

  public Rings rings() {
    return rings;
  }

  /** The value of the header bit that means marked. */
  public boolean sense() {
    return flipped.get() == 0;
  }

  public Phase phase() {
    return phase.get();
  }

  public FieldCursor cursor() {
    return cursor;
  }

  public IndexSet dirty() {
    return dirty;
  }

  public IndexSet untried() {
    return untried;
  }
}
