package org.gcverify.conformance.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gcverify.impl.memory.Memory.NULL;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.gcverify.collectors.Designs;
import org.gcverify.collectors.Faults;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Verdict;
import org.gcverify.conformance.design.Design;
import org.gcverify.impl.memory.Memory;
import org.junit.jupiter.api.Test;

class ExplorerTest {
  @Test
  void theNumberOfWorkersChangesNeitherCountsNorCounterexample() {
    Design sound = Designs.design("mark-sweep mutators=2");
    Design unsound = Designs.design("mark-sweep barrier=none objects=3");

    assertThat(Explorer.explore(sound, Limits.none(5)).figures())
        .isEqualTo(Explorer.explore(sound, Designs.ONE_WORKER).figures());
    assertThat(Explorer.explore(unsound, Limits.none(5)).trace())
        .isPresent()
        .isEqualTo(Explorer.explore(unsound, Designs.ONE_WORKER).trace());
  }

  @Test
  void theHarmIsReportedAndNotTheInvariantThatBreaksBeforeIt() {
    Design design = Designs.design("mark-sweep allocate=white");

    assertThat(Explorer.explore(design, Designs.TWO_WORKERS).property()).contains("NoLiveFreed");
    assertThat(
            Explorer.explore(design, Designs.only(design, "WeakTricolour"), Designs.TWO_WORKERS)
                .trace()
                .orElseThrow()
                .steps())
        .hasSize(2);
  }

  @Test
  void theShadowGraphCatchesAStoreThatIsLost() {
    Design design =
        Faults.plant(
            Designs.design("mark-sweep"),
            collector ->
                new Faults.Wrapper(collector) {
                  @Override
                  public void write(int object, int field, int value) {
                    real.write(object, field, object == value ? NULL : value);
                  }
                });

    Outcome outcome = Explorer.explore(design, Designs.TWO_WORKERS);

    assertThat(outcome.property()).contains("ContentsPreserved");
    assertThat(outcome.explanation())
        .containsExactly("main.s0 -> A.f0 holds null, which is not what the program put there.");
    assertThat(
            Explorer.explore(design, List.of(Property.NO_LIVE_FREED), Designs.TWO_WORKERS)
                .verdict())
        .isEqualTo(Verdict.INCONCLUSIVE);
  }

  @Test
  void aTimeoutIsInconclusive() {
    Outcome outcome =
        Explorer.explore(
            Designs.design("mark-sweep objects=9"), Designs.within(Duration.ofMillis(200)));

    assertThat(outcome.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
    assertThat(outcome.held()).isEmpty();
  }

  @Test
  void aWordWiderThanDeclaredIsRefusedRatherThanMergingStates() {
    assertThatThrownBy(() -> new StateCodec(new int[] {2}).pack(new int[] {4}, new long[1]))
        .isInstanceOf(IllegalStateException.class);
  }

  @net.jqwik.api.Property(seed = "1", tries = 200)
  void packingLosesNothing(
      @ForAll @Size(min = 1) List<@IntRange(min = 0, max = Integer.MAX_VALUE) Integer> words) {
    int[] image = words.stream().mapToInt(Integer::intValue).toArray();
    StateCodec codec = new StateCodec(IntStream.of(image).map(Memory::bitsFor).toArray());
    long[] packed = new long[codec.length()];
    int[] unpacked = new int[image.length];

    codec.pack(image, packed);
    codec.unpack(packed, unpacked);

    assertThat(unpacked).isEqualTo(image);
  }
}
