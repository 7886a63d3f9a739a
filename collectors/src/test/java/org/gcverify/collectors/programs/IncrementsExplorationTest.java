package org.gcverify.collectors.programs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.gcverify.impl.tracing.Phase;
import org.gcverify.impl.treadmill.Increments;
import org.gcverify.impl.treadmill.Treadmill;
import org.junit.jupiter.api.Test;

/** Every short program on a paced Treadmill. The marking is counted from the collector's words. */
class IncrementsExplorationTest {
  private static final int ALLOCATIONS = 7;
  private static final int ENDLESS = 2000;

  @Test
  void anIncrementMarksUntilItsDebtIsPaidOrItsLimitIsReached() {
    Set<String> endings = new HashSet<>();
    Choices.exhaust(
        choices -> {
          int ratio = 1 + choices.below(2);
          int most = 1 + choices.below(2);
          Shadowed run = new Shadowed("treadmill objects=10 lists=2 gc-ratio=1");
          Treadmill treadmill = (Treadmill) run.collector;
          Increments increments = new Increments(treadmill, ratio, most);
          List<Integer> sizes = new ArrayList<>();
          AtomicInteger said = new AtomicInteger();
          run.machine.narrateTo(
              (phrase, object, second, third) -> {
                if (said.incrementAndGet() > ENDLESS) {
                  throw new AssertionError("the collector goes on for ever: " + phrase);
                }
                if (phrase.startsWith("takes")) {
                  sizes.add(1 + treadmill.listOf(run.machine.heap().blockOf(object)));
                }
              });
          int debt = 0;
          for (int made = 0; made < ALLOCATIONS; made++) {
            int list = choices.below(2);
            increments.beginCycleIfDue();
            assertThat(treadmill.mustCollect()).isFalse();
            if (!prepend(run, list)) {
              return;
            }
            debt += ratio * (1 + list);
            sizes.clear();

            int marked = increments.pay(1 + list);

            run.judge();
            assertThat(marked).isEqualTo(sizes.stream().mapToInt(size -> size).sum());
            assertThat(sizes).hasSizeLessThanOrEqualTo(most);
            assertThat(sizes.isEmpty() || marked - sizes.get(sizes.size() - 1) < debt).isTrue();
            debt = treadmill.phase() == Phase.MARKING ? debt - marked : 0;
            assertThat(debt <= 0 || sizes.size() == most).isTrue();
            endings.add(treadmill.phase() == Phase.IDLE ? "idle" : debt > 0 ? "limit" : "paid");
          }
        });

    assertThat(endings).containsExactlyInAnyOrder("idle", "limit", "paid");
  }

  private static boolean prepend(Shadowed run, int list) {
    int block =
        list == 0 ? run.collector.nextFreeBlock(0) : run.collector.nextFreeBlockFor(list, 0);
    if (block != 0) {
      run.mutator.allocate(1, block, list);
      run.mutator.store(1, 0, 0);
      run.mutator.copy(0, 1);
    }
    return block != 0;
  }
}
