package org.gcverify.collectors.large;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.RandomDistribution;
import org.gcverify.impl.machine.Bounds;
import org.gcverify.impl.mutator.Mutator;

/** A mutator program with collector work in between, for jqwik to generate and shrink. */
public record RandomProgram(List<Instruction> instructions) {
  /** What an instruction does. GROW and WALK repeat, so that short programs fill large heaps. */
  public enum Kind {
    COLLECT,
    ALLOCATE,
    LOAD,
    STORE,
    COPY,
    DROP,
    GROW,
    WALK
  }

  /** Each number is taken modulo the count of whatever it chooses among. */
  public record Instruction(Kind kind, int thread, int slot, int other, int field, int count) {}

  public static Arbitrary<RandomProgram> any() {
    Arbitrary<Integer> choice = Arbitraries.integers().between(0, 11);
    Arbitrary<Integer> count = Arbitraries.of(1, 2, 3, 5, 40, 700, 1900, 3000);
    return Combinators.combine(Arbitraries.of(Kind.class), choice, choice, choice, choice, count)
        .as(Instruction::new)
        .list()
        .ofMaxSize(25)
        .withSizeDistribution(RandomDistribution.uniform())
        // A list of short lists, because jqwik takes single elements only out of short ones.
        .list()
        .ofMaxSize(25)
        .withSizeDistribution(RandomDistribution.uniform())
        .map(parts -> new RandomProgram(parts.stream().flatMap(List::stream).toList()))
        .withoutEdgeCases();
  }

  /** Fails as soon as the heap and the shadow graph differ. */
  public void runOn(LongRun run) {
    Bounds bounds = run.bounds();
    for (Instruction each : instructions) {
      Mutator mutator = run.mutator(each.thread() % bounds.mutators());
      int slot = each.slot() % bounds.slots();
      int other = each.other() % bounds.slots();
      int holder = mutator.holds(other) && each.other() % 5 != 4 ? other : Mutator.GLOBALS;
      int field = each.field() % (holder == Mutator.GLOBALS ? bounds.globals() : bounds.fields());
      int count = Math.min(each.count(), bounds.objects());
      switch (each.kind()) {
        case COLLECT -> run.collect(each.thread(), count);
        case ALLOCATE -> run.allocate(mutator, slot, each.count());
        case LOAD -> {
          if (mutator.mayLoad(holder, field)) {
            mutator.load(slot, holder, field);
          }
        }
        case STORE -> {
          if (mutator.mayStore(holder, field, slot)) {
            mutator.store(holder, field, slot);
          }
        }
        case COPY -> mutator.copy(slot, other);
        case DROP -> mutator.drop(slot);
        case GROW -> grow(run, each.thread() % bounds.mutators(), slot, each);
        default -> walk(mutator, slot, each.field() % bounds.fields(), each.count());
      }
      run.judge();
    }
  }

  /** Puts new objects in front of the list in a slot. */
  private static void grow(LongRun run, int thread, int head, Instruction instruction) {
    int fresh = (head + 1) % run.bounds().slots();
    for (int made = 0;
        made < instruction.count() && run.allocate(run.mutator(thread), fresh, instruction.count());
        made++) {
      run.mutator(thread).store(fresh, instruction.field() % run.bounds().fields(), head);
      run.mutator(thread).copy(head, fresh);
    }
  }

  private static void walk(Mutator mutator, int slot, int field, int count) {
    for (int step = 0; step < count && mutator.holds(slot); step++) {
      mutator.load(slot, slot, field);
    }
  }
}
