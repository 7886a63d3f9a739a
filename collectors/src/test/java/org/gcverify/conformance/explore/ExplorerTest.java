package org.gcverify.conformance.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gcverify.impl.memory.Memory.NULL;

import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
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
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.memory.Register;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplorerTest {
  @Test
  void theNumberOfWorkersChangesNeitherCountsNorCounterexample() {
    Design sound = Designs.design("mark-sweep mutators=2");
    Design unsound = Designs.design("mark-sweep barrier=none objects=3");
    List<Property> safety = List.of(Property.NO_LIVE_FREED);

    assertThat(Explorer.explore(sound, Limits.none(5)).figures())
        .isEqualTo(Explorer.explore(sound, Designs.ONE_WORKER).figures());
    assertThat(Explorer.explore(sound, safety, Search.REDUCED, Limits.none(5)).figures())
        .isEqualTo(Explorer.explore(sound, safety, Search.REDUCED, Designs.ONE_WORKER).figures());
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

  /** The check of a plugin would refuse these only if it came upon the state. */
  @ParameterizedTest
  @CsvSource({
    "true, false, writes to memory",
    "true, true, writes to memory",
    "false, false, reads a free block",
    "false, true, reads a free block"
  })
  void aGuardThatChangesAFewStatesIsAViolation(boolean writes, boolean isMet, String words) {
    Design design =
        Faults.plant(
            Designs.design("mark-sweep"),
            collector -> {
              Heap heap = collector.machine().heap();
              int first = heap.addressOf(1);
              Register flag = new Register(collector.machine().memory(), 1);
              Runnable slip = writes ? () -> flag.set(1) : () -> heap.load(first, 0);
              BooleanSupplier guard =
                  () -> {
                    if (!heap.isInUse(first) && heap.isInUse(heap.addressOf(2))) {
                      slip.run();
                    }
                    return isMet;
                  };
              collector
                  .machine()
                  .addThread("spy", Actor.Role.COLLECTOR)
                  .step("Ask", guard, () -> {});
              return collector;
            });

    for (Search search : List.of(Search.PLAIN, Search.REDUCED)) {
      Outcome outcome =
          Explorer.explore(design, List.of(Property.NO_LIVE_FREED), search, Designs.ONE_WORKER);
      assertThat(outcome.property()).contains(Property.NO_EXCEPTION.name());
      assertThat(String.join(" ", outcome.explanation())).contains("The guard of Ask " + words);
    }
  }

  @Test
  void aFailureThatDoesNotRepeatPointsAtStateOutsideTheMemory() {
    AtomicBoolean hasFailed = new AtomicBoolean();
    Design design =
        Faults.plant(
            Designs.design("mark-sweep"),
            collector ->
                new Faults.Wrapper(collector) {
                  @Override
                  public void allocate(int block) {
                    if (!hasFailed.getAndSet(true)) {
                      throw new IllegalStateException("planted");
                    }
                    real.allocate(block);
                  }
                });

    assertThatThrownBy(
            () -> Explorer.explore(design, List.of(Property.NO_LIVE_FREED), Designs.ONE_WORKER))
        .hasMessageContaining("state outside its Memory");
  }

  @Test
  void aWordWiderThanDeclaredIsRefusedRatherThanMergingStates() {
    assertThatThrownBy(() -> new StateCodec(new int[] {2}).pack(new int[] {4}, new long[1]))
        .isInstanceOf(IllegalStateException.class);
  }

  @net.jqwik.api.Property(seed = "1", tries = 30)
  void theStoreKeepsEachStateAndItsParent(
      @ForAll @IntRange(min = 20, max = 200) int bits, @ForAll long seed) {
    Random random = new Random(seed);
    StateStore store = new StateStore(bits);
    List<long[]> states = new ArrayList<>();
    List<Integer> parents = new ArrayList<>();
    Map<BigInteger, Integer> numbers = new HashMap<>();
    while (states.size() < 20_000) {
      BigInteger value = new BigInteger(bits, random);
      long[] state = new long[store.length()];
      Arrays.setAll(state, part -> value.shiftRight(Long.SIZE * part).longValue());
      int size = states.size();
      int parent = size == 0 || random.nextInt(9) > 0 ? size / 2 - 1 : random.nextInt(size);
      numbers.putIfAbsent(value, size);
      assertThat(store.add(state, 0, parent)).isEqualTo(numbers.get(value));
      if (store.size() > size) {
        states.add(state);
        parents.add(parent);
      }
    }
    long[] read = new long[store.length()];
    for (int number = 2; number < states.size(); number += 37) {
      store.read(number, read);
      assertThat(read).isEqualTo(states.get(number));
      assertThat(store.find(read)).isEqualTo(number);
      assertThat(store.pathTo(number)).endsWith(parents.get(number), number);
    }
  }

  @Test
  void aStateThatMayBeHalfWrittenIsNoCandidate() {
    StateStore store = new StateStore(Long.SIZE);
    long[] states = {5, 6};
    store.add(states, 0, StateStore.ABSENT);
    store.add(states, 1, 0);
    int[] hashes = {store.hash(states, 1)};
    int[] candidates = new int[2];

    store.findCandidates(hashes, 1, 2, candidates);
    assertThat(candidates[0]).isEqualTo(1);
    store.findCandidates(hashes, 1, 1, candidates);
    assertThat(candidates[0]).isZero();
  }

  @Test
  void aWordThatIsTooWideOnlyWithinAStepLeavesNoTrace() {
    Design sound = Designs.design("mark-sweep");
    Design design =
        Faults.plant(
            sound,
            collector ->
                new Faults.Wrapper(collector) {
                  @Override
                  public void write(int object, int field, int value) {
                    real.write(object, field, -1);
                    real.write(object, field, value);
                  }
                });
    assertThat(Explorer.explore(design, Designs.ONE_WORKER).figures())
        .isEqualTo(Explorer.explore(sound, Designs.ONE_WORKER).figures());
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
