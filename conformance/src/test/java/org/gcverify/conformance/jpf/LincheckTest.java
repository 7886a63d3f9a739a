package org.gcverify.conformance.jpf;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import org.apache.commons.lang3.function.Failable;
import org.gcverify.conformance.Designs;
import org.gcverify.conformance.bindings.Catalogue;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.harness.Harness;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.impl.machine.Blueprint;
import org.jetbrains.lincheck.Lincheck;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The harness under Lincheck's model checker, which needs no installation. It tries schedules; the
 * steps are fixed here.
 */
class LincheckTest {
  private static final int STEPS = 3;

  static List<String> collectors() {
    return Catalogue.names();
  }

  @ParameterizedTest
  @MethodSource("collectors")
  void theThreadsOfASoundCollectorDoNoHarm(String name) {
    Random random = new Random(1);
    for (int round = 0; round < 3; round++) {
      int[] picks = random.ints(256, 0, 1 << 16).toArray();
      Blueprint blueprint = blueprint(Designs.design(name));
      Lincheck.runConcurrentTest(
          20,
          () -> {
            int[] next = {0};
            Harness harness = harness(blueprint, (thread, count) -> picks[next[0]++] % count);
            for (int step = 0; step < 12; step++) {
              take(harness, picks[255 - step] % harness.threads(), 1);
            }
            int[] steps = new int[harness.threads()];
            Arrays.fill(steps, STEPS);
            race(harness, steps);
          });
    }
  }

  @Test
  void anOpenBarrierErasesAMarkThatAnAtomicOneKeeps() {
    overwriteWhileTheRootCollects("on", 200);

    assertThatThrownBy(() -> overwriteWhileTheRootCollects("off", 10_000))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(Harness.FAILURE);
  }

  /**
   * The mutator stores A into A.f0 for the second time, while the root's collector runs a cycle.
   */
  private static void overwriteWhileTheRootCollects(String atomicBarrier, int schedules) {
    Design design =
        Designs.design("hierarchical cycle-collector=off slots=1 atomic-barrier=" + atomicBarrier);
    Blueprint blueprint = blueprint(design);
    Subject rehearsal = new Subject(design, List.of());
    int rootCollector = rehearsal.threadNames().indexOf("root-gc");
    Lincheck.runConcurrentTest(
        schedules,
        () -> {
          // With an empty stack the first step allocates A. After that the last one stores it into
          // itself.
          int[] taken = {0};
          Harness harness =
              harness(blueprint, (thread, count) -> thread != 0 || taken[0]++ == 0 ? 0 : count - 1);
          take(harness, 0, 2);
          int[] steps = new int[harness.threads()];
          steps[0] = 1;
          steps[rootCollector] = 6;
          race(harness, steps);
        });
  }

  private static Blueprint blueprint(Design design) {
    return design.collector().blueprint(design).orElseThrow().with(Harness.PLANT, "");
  }

  private static Harness harness(Blueprint blueprint, IntBinaryOperator chooser) {
    return Failable.call(() -> new Harness(blueprint, chooser, event -> {}));
  }

  private static void take(Harness harness, int thread, int steps) {
    for (int step = 0; step < steps; step++) {
      Failable.run(() -> harness.tryStep(thread));
    }
  }

  /** Each thread takes its number of steps. A failure in any is thrown here. */
  private static void race(Harness harness, int[] steps) {
    List<Thread> threads = new ArrayList<>();
    Throwable[] failure = new Throwable[1];
    for (int each = 0; each < steps.length; each++) {
      int thread = each;
      if (steps[thread] > 0) {
        threads.add(
            new Thread(
                () -> {
                  try {
                    take(harness, thread, steps[thread]);
                  } catch (AssertionError | RuntimeException thrown) {
                    failure[0] = thrown;
                  }
                }));
      }
    }
    threads.forEach(Thread::start);
    threads.forEach(thread -> Failable.run(thread::join));
    if (failure[0] != null) {
      throw new AssertionError(failure[0].getMessage(), failure[0]);
    }
  }
}
