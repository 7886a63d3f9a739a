package org.gcverify.collectors.hierarchical;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcverify.conformance.fixtures.Designs;
import org.gcverify.impl.hierarchical.Timing;
import org.gcverify.timing.Workload;
import org.junit.jupiter.api.Test;

/**
 * Section 4.5 of Pizlo et al., on the Java collectors, with the figures of examples/two-heap.toml.
 */
class TwoHeapTest {
  private static final Timing AWAKE = new Timing("R", 0);
  private static final HeapletBounds ONE = bounds(Heaplets.load("all", -1, 64e6, 24.5e6, 251e6, 0));
  private static final HeapletBounds TWO =
      bounds(
          Heaplets.load("root", -1, 1e6, 0, 0, 0),
          Heaplets.load("large", 0, 32e6, 24e6, 1e6, 0),
          Heaplets.load("busy", 0, 32e6, 0.5e6, 250e6, 0));

  private static HeapletBounds bounds(HeapletLoad... heaplets) {
    return new HeapletBounds(
        List.of(heaplets),
        new HeapletBounds.Speeds(150e6, 600e6, 150e6, 800 / 150e6),
        1e-3,
        1e-3,
        0,
        List.of());
  }

  private static Timetable open(HeapletBounds bounds) {
    return Heaplets.timetable(
        Collections.nCopies(bounds.heaplets().size(), new Timing("", 0)), AWAKE);
  }

  private static boolean survives(HeapletBounds bounds, int... quanta) {
    return Stream.of(Workload.values())
        .allMatch(
            workload ->
                new HeapletRun(bounds, open(bounds).with(quanta), workload, Designs.ONE_WORKER)
                    .finish(0.01, null)
                    .timeline()
                    .goesOn());
  }

  @Test
  void twoHeapletsNeedFewerQuantaThanOneHeap() {
    int one =
        IntStream.range(1, Timetable.QUANTA)
            .filter(quanta -> survives(ONE, quanta))
            .findFirst()
            .orElseThrow();
    List<Integer> two =
        IntStream.range(2, Timetable.QUANTA)
            .boxed()
            .flatMap(
                total -> IntStream.range(1, total).mapToObj(large -> List.of(large, total - large)))
            .filter(split -> survives(TWO, 0, split.get(0), split.get(1)))
            .findFirst()
            .orElseThrow();
    assertThat(List.of(one, two)).isEqualTo(List.of(15, List.of(1, 7)));
  }

  @Test
  void theBoundAsksForMore() {
    Timetable two = SchedulePlanner.complete(TWO, open(TWO)).orElseThrow();
    assertThat(
            List.of(
                SchedulePlanner.complete(ONE, open(ONE)).orElseThrow().served(0),
                two.served(1),
                two.served(2)))
        .containsExactly(16.0, 1.0, 10.0);
  }

  @Test
  void theHigherPriorityWinsACollisionAndEachLevelHasItsOwnUtilization() {
    Timetable timetable =
        Heaplets.timetable(List.of(new Timing("RR--", 5), new Timing("-R--", 25)), AWAKE);
    assertThat(timetable.collisions(0, 1)).isEqualTo(5);
    assertThat(List.of(timetable.served(0), timetable.served(1))).containsExactly(5.0, 5.0);
    assertThat(
            List.of(
                timetable.leftAt(25).utilization(2),
                timetable.leftAt(5).utilization(2),
                timetable.leftAt(5).utilization(44)))
        .containsExactly(0.5, 0.0, 0.5);
  }
}
