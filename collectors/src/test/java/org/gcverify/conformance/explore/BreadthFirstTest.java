package org.gcverify.conformance.explore;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.gcverify.collectors.Designs;
import org.gcverify.conformance.judge.Subject;
import org.junit.jupiter.api.Test;

/** A search finds the same, in whatever order its workers finish. */
class BreadthFirstTest {
  private static final int MANY = 5;

  private record Found(List<String> states, Tally tally) {}

  /** Every seventh state from 1,000 on violates a lesser property. */
  private static final class Dawdler extends Worker {
    private final IntPredicate isDecisive;
    private final int pause;

    Dawdler(StateSpace space, IntPredicate isDecisive, int pause) {
      super(space);
      this.isDecisive = isDecisive;
      this.pause = pause;
    }

    @Override
    void expand(int state, Slice slice) {
      if (state == slice.from()) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pause));
      }
      Tally found = slice.found();
      if (state >= 1_000 && state % 7 == 0 && found.lesser == StateStore.ABSENT) {
        found.lesser = state;
      }
      if (isDecisive.test(state)) {
        found.decisive = state;
        return;
      }
      space.enter(state);
      space.forEachStep(
          (action, operand) -> {
            countSteps(1);
            keepSuccessor();
          });
    }
  }

  private static Subject markSweep() {
    return new Subject(Designs.design("mark-sweep"), List.of());
  }

  private static Found search(int size, IntPredicate isDecisive) {
    StateSpace shared = new StateSpace(markSweep());
    List<Worker> workers = new ArrayList<>();
    while (workers.size() < size) {
      workers.add(new Dawdler(shared.through(markSweep()), isDecisive, 3 * workers.size()));
    }
    Tally tally = new BreadthFirst(Integer.MAX_VALUE, Designs.ONE_WORKER).run(workers);
    StateStore store = shared.store();
    long[] words = new long[store.length()];
    List<String> states =
        IntStream.range(0, store.size())
            .mapToObj(
                number -> {
                  store.read(number, words);
                  return Arrays.toString(words) + Arrays.toString(store.pathTo(number));
                })
            .toList();
    return new Found(states, tally);
  }

  @Test
  void statesGetTheNumbersAndThePathsThatOneWorkerGivesThem() {
    Found alone = search(1, state -> false);

    assertThat(alone.tally().lesser).isEqualTo(1_001);
    assertThat(search(MANY, state -> false)).usingRecursiveComparison().isEqualTo(alone);
  }

  @Test
  void theFirstViolationEndsTheSearchThoughALaterOneIsSeenSooner() {
    for (int first = 1_500; first < 2_000; first += 100) {
      int earliest = first;
      Found alone = search(1, state -> state >= earliest);

      assertThat(alone.tally().decisive).isEqualTo(first);
      assertThat(search(MANY, state -> state >= earliest))
          .usingRecursiveComparison()
          .isEqualTo(alone);
    }
  }
}
