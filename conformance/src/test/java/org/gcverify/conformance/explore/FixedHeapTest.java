package org.gcverify.conformance.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gcverify.impl.memory.Memory.NULL;

import java.util.List;
import org.gcverify.common.result.Figure;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Verdict;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.fixtures.Designs;
import org.gcverify.conformance.fixtures.Faults;
import org.gcverify.conformance.judge.FixedHeapJudge;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.machine.Stacks;
import org.gcverify.impl.memory.Heap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The symbolic search has no shadow graph for objects that stay put, and misses nothing by that.
 */
class FixedHeapTest {
  private static final List<Property> HARMS =
      List.of(Property.NO_LIVE_FREED, Property.CONTENTS_PRESERVED);

  /** Each happens only with the second block, or with an object that refers to itself. */
  enum Slip {
    LOSES_A_STORE,
    STORES_TWICE,
    LOADS_NULL,
    ALLOCATES_A_USED_BLOCK,
    ALLOCATES_WITH_A_FIELD,
    CLEARS_A_FIELD,
    CLEARS_A_SLOT,
    FREES_THE_LIVE,
    CLEARS_GARBAGE
  }

  private static final class Slipping extends Faults.Wrapper {
    private final Slip slip;
    private final Heap heap;
    private final int second;

    Slipping(Collector real, Slip slip) {
      super(real);
      this.slip = slip;
      this.heap = machine().heap();
      this.second = heap.addressOf(2);
      Stacks stacks = machine().stacks();
      machine()
          .actors()
          .get(1)
          .step(
              "Slip",
              () -> heap.peek(second, 0) == second,
              () -> {
                boolean isHeld = stacks.get(0, 0) == second;
                if (slip == Slip.CLEARS_A_FIELD
                    || (slip == Slip.CLEARS_GARBAGE
                        && !isHeld
                        && heap.peek(heap.firstBlock(), 0) != second)) {
                  heap.store(second, 0, NULL);
                } else if (slip == Slip.CLEARS_A_SLOT && isHeld) {
                  stacks.set(0, 0, NULL);
                } else if (slip == Slip.FREES_THE_LIVE) {
                  heap.release(second);
                }
              });
    }

    @Override
    public void write(int object, int field, int value) {
      real.write(object, field, slip == Slip.LOSES_A_STORE && object == value ? NULL : value);
      if (slip == Slip.STORES_TWICE && value == second && heap.isInUse(heap.firstBlock())) {
        heap.store(second, 0, heap.firstBlock());
      }
    }

    @Override
    public int read(int object, int field) {
      return slip == Slip.LOADS_NULL && object == second ? NULL : real.read(object, field);
    }

    @Override
    public int nextFreeBlock(int from) {
      return slip == Slip.ALLOCATES_A_USED_BLOCK && from <= second && heap.peek(second, 0) == second
          ? second
          : real.nextFreeBlock(from);
    }

    @Override
    public void allocate(int block) {
      real.allocate(block);
      if (slip == Slip.ALLOCATES_WITH_A_FIELD && block == second) {
        heap.store(block, 0, block);
      }
    }
  }

  private static Outcome search(Slip slip, Exploration search) {
    String bounds = slip == Slip.CLEARS_GARBAGE ? "globals=0 slots=1" : "globals=0";
    Design design = Faults.plant(Designs.markSweep(bounds), real -> new Slipping(real, slip));
    assertThat(FixedHeapJudge.of(design, HARMS)).isPresent();
    return Explorer.explore(design, HARMS, search, Designs.ONE_WORKER);
  }

  private static Outcome noLiveFreedSymbolically(Design design) {
    Exploration search = Exploration.of(Exploration.Kind.SYMBOLIC);
    return Explorer.explore(design, List.of(Property.NO_LIVE_FREED), search, Designs.ONE_WORKER);
  }

  /** To clear garbage is harmless, but only the shadow graph can tell. */
  @ParameterizedTest
  @EnumSource
  void itEndsAsTheExplicitSearchDoes(Slip slip) {
    Outcome symbolic = search(slip, Exploration.of(Exploration.Kind.SYMBOLIC));

    assertThat(symbolic.figures()).containsKey(Figure.NODES);
    assertThat(symbolic.verdict())
        .isEqualTo(search(slip, Exploration.PLAIN).verdict())
        .isEqualTo(slip == Slip.CLEARS_GARBAGE ? Verdict.HOLDS : Verdict.VIOLATED);
  }

  @Test
  void whereTheJudgeLosesTrackTheExplicitSearchTakesOver() {
    Design design = Faults.plant(Designs.markSweep(), real -> new Slipping(real, Slip.LOADS_NULL));
    Outcome outcome = noLiveFreedSymbolically(design);

    assertThat(outcome.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
    assertThat(outcome.notes()).singleElement().asString().contains("this is the explicit one.");
  }

  /** The symbolic search drops the alarm unless NoFreeTouched is judged. */
  @Test
  void aCollectorThatReadsTheAlarmIsLeftToTheExplicitSearch() {
    Design design =
        Faults.plant(
            Designs.markSweep(),
            real ->
                new Faults.Wrapper(real) {
                  @Override
                  public void barrier(int object, int field, int value) {
                    if (!machine().heap().touchedFree()) {
                      super.barrier(object, field, value);
                    }
                  }
                });
    Outcome outcome = noLiveFreedSymbolically(design);

    assertThat(outcome.verdict()).isEqualTo(Verdict.HOLDS);
    assertThat(SymbolicOracle.isSymbolic(outcome)).isFalse();
  }
}
