package org.gcverify.impl.treadmill;

import java.util.List;
import java.util.stream.IntStream;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.Table;
import org.gcverify.impl.mutator.Mutator;
import org.gcverify.impl.mutator.MutatorObserver;

/**
 * A {@link Treadmill} whose objects lie on the pages of a {@link PagePool}. Each step is the action
 * of that name in specs/treadmill/PagedTreadmill.tla.
 */
public final class PagedTreadmill {
  private final Treadmill treadmill;
  private final Machine machine;
  private final PagePool pool;
  // By block: the object's address, plus 1.
  private final Table at;

  /** With lists of these sizes, in rising order. */
  public PagedTreadmill(Treadmill treadmill, Blueprint blueprint, int[] sizes) {
    this.treadmill = treadmill;
    this.machine = treadmill.machine();
    this.pool = new PagePool(machine, blueprint, sizes);
    this.at = new Table(machine.memory(), machine.bounds().objects() + 1, pool.words());
    List<Mutator> mutators = Mutator.attach(treadmill, new MutatorObserver() {});
    int threads = mutators.size();
    List<Actor> onHeap = machine.withdrawSteps();
    pool.declareSteps(machine.actors().get(0), machine.actors().get(threads));
    List<Actor> onPages = machine.withdrawSteps();
    for (int thread = 0; thread < threads; thread++) {
      Actor actor = machine.actors().get(thread);
      rename(actor, "Access", named(onHeap.get(thread), "Load", "Store", "Copy", "Drop"));
      for (Action placing : named(onPages.get(0), "TakeBlock", "TakeRun", "Remap")) {
        declareNew(actor, mutators.get(thread), placing);
      }
    }
    rename(machine.actors().get(0), "Refill", named(onPages.get(0), "TakePage", "FillGap"));
    declareCollector(machine.actors().get(threads), onHeap.get(threads), onPages.get(threads));
  }

  private void declareNew(Actor actor, Mutator mutator, Action placing) {
    for (int each = 0; each < machine.bounds().slots() * treadmill.shapes(); each++) {
      int slot = each / treadmill.shapes();
      int list = each % treadmill.shapes();
      actor.stepForAny(
          "New",
          () -> placing.first() != Action.NONE,
          from -> treadmill.nextFreeBlockFor(list, from),
          block -> {
            mutator.allocate(slot, block, list);
            placing.run(placing.first());
            at.set(machine.heap().blockOf(block), newAddress() + 1);
          });
    }
  }

  private void declareCollector(Actor collector, Actor onHeap, Actor onPages) {
    rename(
        collector,
        "Mark",
        named(onHeap, "BeginMarking", "PickGrey", "ScanField", "ScanStack", "RescanStacks"));
    rename(collector, "MapPage", named(onPages, "MapPage"));
    collector.stepForAny(
        "MarkPages", () -> true, this::nextUnmarked, block -> pool.mark(addressOf(block)));
    Action ofHeap = named(onHeap, "Reclaim").get(0);
    Action ofPages = named(onPages, "Reclaim").get(0);
    collector.stepAround(
        "ReclaimPages",
        ofHeap,
        () -> ofPages.first() != Action.NONE && nextUnmarked(1) == Action.NONE,
        operand -> {
          ofHeap.run(operand);
          pool.reclaim();
          blocks()
              .filter(block -> !machine.heap().isInUse(machine.heap().addressOf(block)))
              .forEach(block -> at.set(block, 0));
        });
  }

  private static List<Action> named(Actor thread, String... names) {
    return thread.actions().stream().filter(step -> List.of(names).contains(step.name())).toList();
  }

  private static void rename(Actor thread, String name, List<Action> steps) {
    steps.forEach(step -> thread.stepAround(name, step, () -> true, step::run));
  }

  /** Of the one object on the pages that no block has yet. */
  private int newAddress() {
    return IntStream.range(0, pool.words())
        .filter(
            start ->
                pool.sizeAt(start) > 0 && blocks().noneMatch(block -> addressOf(block) == start))
        .findFirst()
        .orElseThrow();
  }

  private int nextUnmarked(int from) {
    return blocks()
        .filter(
            block ->
                block >= from
                    && treadmill.has(Treadmill.Colour.BLACK, block)
                    && !pool.isMarked(addressOf(block)))
        .findFirst()
        .orElse(Action.NONE);
  }

  private IntStream blocks() {
    return IntStream.rangeClosed(1, machine.bounds().objects());
  }

  public PagePool pool() {
    return pool;
  }

  /** Where on the pages the object in a block is, by its number; -1 if there is none. */
  public int addressOf(int block) {
    return at.get(block) - 1;
  }
}
