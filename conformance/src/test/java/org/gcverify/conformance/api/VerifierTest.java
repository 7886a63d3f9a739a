package org.gcverify.conformance.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.marksweep.Barrier;
import org.gcverify.impl.marksweep.MarkSweep;
import org.gcverify.impl.marksweep.RootScan;
import org.gcverify.impl.memory.Heap;
import org.junit.jupiter.api.Test;

class VerifierTest {
  /** Frees any object at any time. */
  public static class Reckless implements Plugin<Collector> {
    @Override
    public String name() {
      return "reckless";
    }

    @Override
    public Collector build(Blueprint blueprint) {
      Collector collector =
          new MarkSweep(blueprint.bounds(), Barrier.DELETION, RootScan.ATOMIC, true);
      Heap heap = collector.machine().heap();
      collector
          .machine()
          .addThread("thief", Actor.Role.COLLECTOR)
          .step(
              "Steal",
              () -> heap.isInUse(heap.firstBlock()),
              () -> heap.release(heap.firstBlock()));
      return collector;
    }

    @Override
    public boolean isCollecting(Collector collector) {
      return false;
    }
  }

  private final Verifier verifier = Verifier.of(new Reckless());

  @Test
  void aViolationFailsTheTestWithItsCounterexample() {
    assertThatThrownBy(verifier.explore()::assertHolds)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("A is free, but still reachable");
    assertThatThrownBy(() -> verifier.explore().assertViolates("NoFreeTouched"))
        .isInstanceOf(AssertionError.class);
  }

  @Test
  void withoutASpecOrTimeNothingPasses() {
    for (Result result :
        List.of(verifier.check(), verifier.conform(), verifier.within(Duration.ZERO).explore())) {
      assertThat(result.verdict()).isEqualTo("inconclusive");
      assertThatThrownBy(result::assertHolds).isInstanceOf(AssertionError.class);
    }
  }

  @Test
  void aCollectorThatFreesNothingDoesNotPass() {
    Result result =
        Verifier.of(
                new Reckless() {
                  @Override
                  public Collector build(Blueprint blueprint) {
                    Collector idle =
                        new MarkSweep(blueprint.bounds(), Barrier.DELETION, RootScan.ATOMIC, true);
                    idle.machine()
                        .actors()
                        .get(blueprint.bounds().mutators())
                        .runOnlyWhen(() -> false);
                    return idle;
                  }

                  @Override
                  public boolean freesAllGarbage() {
                    return false;
                  }
                })
            .explore();

    assertThat(result.verdict()).isEqualTo("inconclusive");
    assertThat(result.unexercised()).contains("garbage-freed");
  }

  @Test
  void aMistakeInTheDescriptionIsNamed() {
    assertThatThrownBy(() -> verifier.with("object", 3))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("did you mean 'objects'");
    Plugin<?> lacking =
        new Reckless() {
          @Override
          public Optional<String> spec() {
            return Optional.of("Absent");
          }
        };
    assertThatThrownBy(() -> Verifier.of(lacking)).hasMessageContaining("no resource 'Absent.tla'");
  }
}
