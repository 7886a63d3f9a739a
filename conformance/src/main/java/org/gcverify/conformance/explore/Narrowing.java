package org.gcverify.conformance.explore;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Machine;

/**
 * A random part of a design's behaviours: some threads rest, and the program leaves out some of its
 * operations and allocates in few blocks. A search of that finds the races that need many steps in
 * just one order, which no random run would draw.
 */
final class Narrowing {
  private static final int MOST_BLOCKS = 3;
  private static final int ONE_COLLECTOR_IN = 4;
  private static final int ONE_OPERATION_IN = 8;

  private final BitSet actions = new BitSet();

  /** The addresses of the blocks that the program leaves alone. */
  private final BitSet closed = new BitSet();

  /** It leaves out no action that a mutator owes. */
  Narrowing(SampledSystem system, SplittableRandom random) {
    drawActions(system, random);
    drawBlocks(system.subject().probe().machine(), random);
  }

  boolean hasAction(int action) {
    return actions.get(action);
  }

  /** Whether the program has allocated outside its few blocks, in a step of some action. */
  boolean forbids(Action action, IntPredicate isNewlyAllocated) {
    int block = action.actor().role() == Actor.Role.MUTATOR ? closed.nextSetBit(0) : -1;
    while (block >= 0 && !isNewlyAllocated.test(block)) {
      block = closed.nextSetBit(block + 1);
    }
    return block >= 0;
  }

  private void drawActions(SampledSystem system, SplittableRandom random) {
    List<Actor> resting = drawResting(system.subject(), random);
    Set<String> omitted = new HashSet<>();
    for (String name : system.subject().actionNames()) {
      if (random.nextInt(ONE_OPERATION_IN) == 0) {
        omitted.add(name);
      }
    }
    for (int index = 0; index < system.actions.length; index++) {
      Action action = system.actions[index];
      boolean rests = resting.contains(action.actor());
      actions.set(
          index,
          action.actor().role() == Actor.Role.COLLECTOR
              ? !rests
              : system.isOwed(index) || !(rests || omitted.contains(action.name())));
    }
  }

  /**
   * One mutator works, and it may be any, since a fault may spare the first. So does a collector.
   */
  private static List<Actor> drawResting(Subject subject, SplittableRandom random) {
    int mutators = subject.probe().machine().bounds().mutators();
    boolean hasSeveralCollectors = subject.actors().size() > mutators + 1;
    Actor working = subject.actors().get(mutators > 1 ? random.nextInt(mutators) : 0);
    return subject.actors().stream()
        .filter(
            thread ->
                thread.role() == Actor.Role.COLLECTOR
                    ? hasSeveralCollectors && random.nextInt(ONE_COLLECTOR_IN) == 0
                    : !thread.equals(working) && random.nextBoolean())
        .toList();
  }

  /** Half the time they are the lowest, since an allocator may offer no others. */
  private void drawBlocks(Machine machine, SplittableRandom random) {
    int all = machine.bounds().objects();
    boolean takesTheLowest = random.nextBoolean();
    int count = 1 + random.nextInt(MOST_BLOCKS);
    IntStream.rangeClosed(1, all).map(machine.heap()::addressOf).forEach(closed::set);
    for (int drawn = 1; drawn <= Math.min(count, all); drawn++) {
      closed.clear(machine.heap().addressOf(takesTheLowest ? drawn : 1 + random.nextInt(all)));
    }
  }
}
