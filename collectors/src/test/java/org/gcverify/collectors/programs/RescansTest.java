package org.gcverify.collectors.programs;

import static org.assertj.core.api.Assertions.assertThat;

import org.gcverify.impl.machine.Actor;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RescansTest {
  /** The program makes an object whenever the collector is about to look at the stacks again. */
  @ParameterizedTest
  @CsvSource({"off, 10, 9", "off, 30, 29", "on, 10, 1", "on, 30, 1"})
  void onlyWithTheFinalSnapshotDoTheRescansNotGrowWithTheHeap(
      String snapshot, int objects, int expected) {
    Shadowed run =
        new Shadowed("treadmill gc-ratio=8 objects=" + objects + " final-snapshot=" + snapshot);
    Actor collector = run.machine.actors().get(1);
    run.mutator.allocate(0, run.collector.nextFreeBlock(0), 0);
    run.collect(1);
    int rescans = 0;
    while (!collector.next().name().equals("Reclaim") || allocatesToSomeEffect(run, collector)) {
      rescans += collector.next().name().equals("RescanStacks") ? 1 : 0;
      run.collect(1);
      run.judge();
    }

    assertThat(rescans).isEqualTo(expected);
  }

  private static boolean allocatesToSomeEffect(Shadowed run, Actor collector) {
    int block = run.collector.nextFreeBlock(0);
    if (block != 0) {
      run.mutator.allocate(0, block, 0);
    }
    return !collector.next().name().equals("Reclaim");
  }
}
