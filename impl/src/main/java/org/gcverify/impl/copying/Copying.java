package org.gcverify.impl.copying;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.EnumRegister;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.IndexSet;
import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.memory.Register;
import org.gcverify.impl.memory.Table;

/**
 * Each step is the action of that name in specs/copying/Copying.tla. Half of the blocks are a
 * semispace.
 */
public final class Copying implements Collector {
  /** Builds one. */
  public static final class Factory implements Blueprint.Factory {
    @Override
    public Copying build(Blueprint blueprint) {
      return new Copying(blueprint);
    }
  }

  /** When the program runs, and which copy it sees. */
  public enum Mode {
    INCREMENTAL,
    STOP_THE_WORLD,
    REPLICATING
  }

  /** Where a cycle has come to. Only replication has the last two. */
  public enum Stage {
    IDLE,
    ROOTING,
    COPYING,
    DRAINING,
    FLIPPING
  }

  private final Machine machine;
  private final Heap heap;
  private final int capacity;
  private final boolean replicates;
  private final boolean hasReadBarrier;
  private final boolean logs;
  private final boolean rescansRoots;
  private final EnumRegister<Stage> stage;
  private final Register space;
  private final Register objectCount;
  private final Table copies;
  private final IndexSet unfixed;
  private final IndexSet log;
  private final IndexSet taken;
  private final IntPredicate isUncopied = this::isUncopied;
  private final IntUnaryOperator current = this::current;

  private Copying(Blueprint blueprint) {
    Mode mode = blueprint.choice("mode", Mode.values());
    this.machine = new Machine(blueprint.bounds(), 0);
    this.heap = machine.heap();
    this.capacity = machine.bounds().objects() / 2;
    this.replicates = mode == Mode.REPLICATING;
    this.hasReadBarrier = !replicates && blueprint.isOn("read-barrier");
    this.logs = replicates && blueprint.isOn("mutation-log");
    this.rescansRoots = blueprint.isOn("rescan-roots");
    Memory memory = machine.memory();
    int places = heap.placeOf(heap.globals(), machine.bounds().globals());
    this.stage = new EnumRegister<>(memory, Stage.values());
    this.space = new Register(memory, 1);
    this.objectCount = new Register(memory, capacity);
    this.copies = new Table(memory, 2 * capacity + 2, heap.globals());
    this.unfixed = new IndexSet(memory, places);
    this.log = new IndexSet(memory, places);
    this.taken = new IndexSet(memory, places);
    if (!replicates) {
      heap.resolveThrough(current);
    }
    machine.runMutatorsOnlyWhen(
        () ->
            stage.is(Stage.IDLE)
                || (mode != Mode.STOP_THE_WORLD
                    && (stage.is(Stage.COPYING) || stage.is(Stage.DRAINING))));
    declareSteps(machine.addThread("collector", Actor.Role.COLLECTOR));
  }

  private void declareSteps(Actor collector) {
    collector.step("BeginCopying", () -> stage.is(Stage.IDLE), this::beginCopying);
    collector.step("CopyRoot", () -> nextRoot() != NULL, this::copyRoot);
    collector.step(
        "EndRoots",
        () -> stage.is(Stage.ROOTING) && nextRoot() == NULL,
        () -> enter(Stage.COPYING, "has copied what the stacks hold"));
    collector.step(
        "CopyReferent",
        () -> isFixing() && isUncopied(at(unfixed.next(0))),
        () -> evacuate(at(unfixed.next(0))));
    collector.step(
        "FixField", () -> isFixing() && !isUncopied(at(unfixed.next(0))), this::fixField);
    if (replicates) {
      collector.step(
          "ApplyLog", () -> unfixed.isEmpty() && !taken.isEmpty() && isWorking(), this::applyLog);
      collector.step("TakeLog", () -> isOutOfWork() && !stage.is(Stage.FLIPPING), this::takeLog);
    }
    collector.step(
        "EndCycle",
        () -> isOutOfWork() && (!replicates || stage.is(Stage.FLIPPING)),
        this::endCycle);
  }

  // The mutator's side.

  @Override
  public Machine machine() {
    return machine;
  }

  @Override
  public int nextFreeBlock(int from) {
    return objectCount.get() < capacity && top(space()) >= from ? top(space()) : NULL;
  }

  @Override
  public void allocate(int block) {
    heap.claim(block, 0);
    objectCount.add(1);
  }

  @Override
  public int read(int object, int field) {
    int value = heap.load(object, field);
    if (hasReadBarrier && isUncopied(value)) {
      evacuate(value);
    }
    return hasReadBarrier ? current(value) : value;
  }

  @Override
  public void barrier(int object, int field, int value) {
    if (logs && copyOf(object) != NULL) {
      machine.say("the barrier logs the field");
      log.add(heap.placeOf(object, field));
    }
  }

  // The collector's steps.

  private void beginCopying() {
    enter(
        replicates ? Stage.COPYING : Stage.ROOTING,
        replicates ? "begins to replicate" : "flips the spaces");
    if (!replicates) {
      space.set(1 - space());
      queueFields(heap.globals());
    }
  }

  private int nextRoot() {
    boolean isDue =
        replicates
            ? stage.is(Stage.COPYING) || (stage.is(Stage.FLIPPING) && rescansRoots)
            : stage.is(Stage.ROOTING);
    int least = isDue ? machine.stacks().least(isUncopied) : NULL;
    for (int root = 0; isDue && replicates && root < machine.bounds().globals(); root++) {
      int held = heap.peek(heap.globals(), root);
      least = isUncopied(held) && (least == NULL || held < least) ? held : least;
    }
    return least;
  }

  private void copyRoot() {
    int object = nextRoot();
    evacuate(object);
    if (!replicates) {
      machine.stacks().replace(object, copyOf(object));
    }
  }

  private void evacuate(int object) {
    int copy = top(1 - fromSpace());
    machine.say("copies {object} to {object}", object, copy);
    heap.copy(object, copy);
    copies.set(heap.blockOf(object), copy);
    queueFields(copy);
    for (int field = 0; !replicates && field < heap.fieldCount(object); field++) {
      heap.store(object, field, NULL);
    }
  }

  private void queueFields(int object) {
    for (int field = 0; field < heap.fieldCount(object); field++) {
      unfixed.add(heap.placeOf(object, field));
    }
  }

  private void fixField() {
    int place = unfixed.next(0);
    machine.say("fixes {field}", heap.holderOf(place), heap.fieldAt(place));
    heap.store(heap.holderOf(place), heap.fieldAt(place), current(at(place)));
    unfixed.remove(place);
  }

  private void applyLog() {
    int place = taken.next(0);
    int replica = copyOf(heap.holderOf(place));
    machine.say("replays the store into {field}", heap.holderOf(place), heap.fieldAt(place));
    heap.store(replica, heap.fieldAt(place), at(place));
    unfixed.add(heap.placeOf(replica, heap.fieldAt(place)));
    taken.remove(place);
  }

  private void takeLog() {
    boolean isLast = stage.is(Stage.DRAINING);
    enter(
        isLast ? Stage.FLIPPING : Stage.DRAINING,
        isLast ? "stops the threads, and takes the log" : "takes the log");
    for (int place = log.next(0); place != IndexSet.NONE; place = log.next(place + 1)) {
      taken.add(place);
    }
    log.clear();
  }

  private void endCycle() {
    if (replicates) {
      machine.say("flips the roots");
      machine.stacks().update(current);
      for (int root = 0; root < machine.bounds().globals(); root++) {
        heap.store(heap.globals(), root, current(heap.peek(heap.globals(), root)));
      }
    }
    // A real collector only resets a pointer. Freeing each block lets a stale use be caught.
    for (int block = startOf(fromSpace());
        isInFromSpace(block) && heap.isInUse(block);
        block = heap.blockAfter(block)) {
      objectCount.add(copyOf(block) == NULL ? -1 : 0);
      copies.set(heap.blockOf(block), NULL);
      heap.release(block);
    }
    space.set(1 - fromSpace());
    enter(Stage.IDLE, "frees from-space");
  }

  private void enter(Stage next, String words) {
    machine.say(words);
    stage.set(next);
  }

  private boolean isWorking() {
    return !stage.is(Stage.IDLE) && !stage.is(Stage.ROOTING) && nextRoot() == NULL;
  }

  private boolean isFixing() {
    return !unfixed.isEmpty() && isWorking();
  }

  private boolean isOutOfWork() {
    return unfixed.isEmpty() && taken.isEmpty() && isWorking();
  }

  private int fromSpace() {
    return replicates ? space() : 1 - space();
  }

  private int startOf(int half) {
    return heap.addressOf(half * capacity + 1);
  }

  private int top(int half) {
    return heap.nextFree(startOf(half));
  }

  private boolean isInFromSpace(int reference) {
    return !stage.is(Stage.IDLE)
        && reference >= startOf(fromSpace())
        && reference < startOf(fromSpace() + 1);
  }

  public boolean isUncopied(int reference) {
    return isInFromSpace(reference) && heap.isInUse(reference) && copyOf(reference) == NULL;
  }

  private int current(int reference) {
    return copyOf(reference) != NULL ? copyOf(reference) : reference;
  }

  private int at(int place) {
    return heap.peek(heap.holderOf(place), heap.fieldAt(place));
  }

  // The state, for those who watch.

  public boolean replicates() {
    return replicates;
  }

  public Stage stage() {
    return stage.get();
  }

  /** The half in which the program allocates: 0 or 1. */
  public int space() {
    return space.get();
  }

  public int copyOf(int object) {
    return copies.get(heap.blockOf(object));
  }

  public int placeOfCopy(int block) {
    return copies.address(heap.blockOf(block));
  }

  public IndexSet unfixed() {
    return unfixed;
  }

  public IndexSet log() {
    return log;
  }

  public IndexSet taken() {
    return taken;
  }
}
