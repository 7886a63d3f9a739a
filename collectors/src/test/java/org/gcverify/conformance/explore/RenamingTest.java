package org.gcverify.conformance.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcverify.collectors.Designs;
import org.gcverify.collectors.Faults;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Verdict;
import org.gcverify.conformance.api.Catalogue;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Models;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.symmetry.HeapRenaming;
import org.gcverify.conformance.symmetry.Renaming;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Bounds;
import org.gcverify.impl.machine.Machine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RenamingTest {
  private static final List<Property> HARM = List.of(Property.NO_LIVE_FREED);

  private static Tally search(List<Worker> workers) {
    return new BreadthFirst(Integer.MAX_VALUE, Designs.ONE_WORKER).run(workers);
  }

  /** A search with no reduction, and the shape that each of its states should have. */
  private static final class Plain {
    final StateSpace space;
    final boolean forgets;
    final StateStore shapes;
    private final Renaming renaming;
    private final Forgetting forgetting;

    Plain(Design design) {
      space = new StateSpace(new Subject(design, List.of()));
      assertThat(search(List.of(new ExactWorker(space, Property.Kind.HARM))).violating())
          .isEqualTo(StateStore.ABSENT);
      forgets = !search(RenamingWorker.team(design, List.of(), true, 1)).forgotTooMuch;
      List<Worker> team = RenamingWorker.team(design, List.of(), forgets, 2);
      assertThat(search(team).violating()).isEqualTo(StateStore.ABSENT);
      shapes = team.get(0).space.store();
      renaming = space.subject().probe().renaming().orElseThrow();
      forgetting = new Forgetting(space.subject().probe().machine(), renaming, forgets);
    }

    boolean isPaused() {
      return renaming.isPaused() || !space.subject().probe().collector().isObservable();
    }

    long[] shape() {
      forgetting.clear();
      renaming.canonize();
      return space.packCurrent();
    }

    /** All states outside pauses. Each is entered as the stream reaches it. */
    IntStream states(int stride) {
      return IntStream.iterate(0, state -> state < space.store().size(), state -> state + stride)
          .filter(
              state -> {
                space.enter(state);
                return !isPaused();
              });
    }

    int[] shapesOfAllStates() {
      return states(1).map(state -> shapes.find(shape())).distinct().sorted().toArray();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mark-sweep objects=3 globals=0",
        "mark-sweep fields=2 slots=1",
        "mark-sweep objects=1 fields=3 globals=2",
        "mark-sweep mutators=2 slots=1 globals=2 barrier=insertion root-scan=rescan allocate=white",
        "mark-sweep mutators=2 slots=1 barrier=hybrid root-scan=per-thread",
        "mark-sweep fields=2 globals=0 barrier=steele root-scan=rescan",
        "paced objects=3",
        "paced fields=2 pacing=fixed-ratio",
        "refcount objects=3 globals=0",
        "refcount objects=3 globals=0 sweep-width=1 count-limit=2",
        "conservative globals=0",
        "conservative globals=1 slots=1 ambiguous-roots=off"
      })
  void itFindsTheShapeOfEveryStateAndNoOther(String words) {
    Plain plain = new Plain(Designs.design(words));

    assertThat(plain.shapesOfAllStates())
        .isEqualTo(IntStream.range(0, plain.shapes.size()).toArray());
  }

  /** Some orders of these collectors' blocks lead to shapes that the Java never reaches. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "treadmill objects=3",
        "treadmill fields=2",
        "treadmill mutators=2 slots=1",
        "copying objects=3",
        "copying fields=2",
        "mark-compact objects=4",
        "mark-compact objects=2 fields=2",
        "metronome objects=3",
        "metronome fields=2",
        "syncopation"
      })
  void itFindsTheShapeOfEveryState(String words) {
    Plain plain = new Plain(Designs.design(words));

    assertThat(plain.shapesOfAllStates()).doesNotContain(StateStore.ABSENT);
    assertThat(plain.shapes.size()).isLessThan(plain.space.store().size());
  }

  /**
   * Whether the steps tried from a state's shape include those of the state, in a sample of states.
   */
  private static boolean coversEachStep(Design design, Plain plain) {
    return plain
        .states(1 + plain.space.store().size() / 500)
        .allMatch(
            state -> {
              Worker fresh = RenamingWorker.team(design, List.of(), plain.forgets, 1).get(0);
              StateStore shapes = fresh.space.store();
              int shape = shapes.add(plain.shape(), 0, StateStore.ABSENT);
              fresh.expand(shape, shape + 1, shapes.size());
              fresh.storeSuccessors();
              List<Integer> successors = new ArrayList<>();
              plain.space.forEachStep(
                  (action, operand) -> {
                    while (plain.isPaused()) {
                      plain.space.subject().actors().stream().anyMatch(Actor::advance);
                    }
                    successors.add(shapes.find(plain.shape()));
                  });
              return !successors.contains(StateStore.ABSENT);
            });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mark-sweep objects=3 globals=0",
        "mark-sweep fields=2 globals=0",
        "paced objects=3",
        "refcount objects=3 globals=0 sweep-width=1",
        "conservative globals=0",
        "treadmill objects=3",
        "copying objects=3",
        "mark-compact objects=4",
        "metronome objects=3",
        "syncopation"
      })
  void itTakesEveryOrderOfTheBlocksToCoverEachStep(String words) {
    Design design = Designs.design(words);
    Plain plain = new Plain(design);

    assertThat(coversEachStep(design, plain)).isTrue();
    assertThat(coversEachStep(Faults.renamingInOneOrder(design), plain)).isFalse();
  }

  /** Each collector that has a renaming: whole, and without each safeguard of its heap. */
  static Stream<Design> designsAtDrawnBounds() {
    Random random = new Random(1);
    List<String> bounds =
        List.of("objects=2", "objects=3 globals=0", "fields=2 globals=0", "mutators=2 slots=1");
    return Catalogue.all().stream()
        .map(Design::defaults)
        .filter(RenamingTest::hasRenaming)
        .flatMap(
            usual -> {
              String name = usual.collector().name();
              Stream<UnaryOperator<Design>> changes =
                  usual.collector().safeguards().stream()
                      .filter(each -> !Models.judgedBy(usual, List.of(each.keeps())).isEmpty())
                      .map(
                          each ->
                              design ->
                                  each.removeFrom(
                                      hasRenaming(each.stress(design))
                                          ? each.stress(design)
                                          : design));
              return Stream.concat(Stream.of(UnaryOperator.<Design>identity()), changes)
                  .flatMap(
                      change ->
                          Stream.of("", bounds.get(random.nextInt(bounds.size())))
                              .map(drawn -> change.apply(Designs.design(name + " " + drawn))));
            })
        .filter(RenamingTest::hasRenaming);
  }

  private static boolean hasRenaming(Design design) {
    return design.collector().instantiate(design).renaming().isPresent();
  }

  @ParameterizedTest
  @MethodSource("designsAtDrawnBounds")
  void shapesFailJustWhereThePlainSearchDoes(Design design) {
    List<Property> judged =
        Models.judgedBy(design, design.claims()).stream().filter(Property::isOfOneState).toList();
    Tally shapes = search(RenamingWorker.team(design, judged, true, 2));
    if (shapes.forgotTooMuch) {
      shapes = search(RenamingWorker.team(design, judged, false, 2));
    }
    assertThat(Explorer.explore(design, judged, Designs.TWO_WORKERS).verdict())
        .isEqualTo(shapes.violating() == StateStore.ABSENT ? Verdict.HOLDS : Verdict.VIOLATED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "paced pacing=growth",
        "refcount objects=3 sweep-width=2",
        "metronome page-size=2"
      })
  void aDesignInWhichTheOrderOfBlocksMattersHasNone(String words) {
    assertThat(hasRenaming(Designs.design(words))).isFalse();
  }

  @Test
  void moreThanALabelCanCarryIsRefused() {
    Machine machine = new Machine(new Bounds(1, 1, 0, 1, 1), 0);
    int word = machine.memory().reserve(1, Integer.SIZE - 1);
    assertThatThrownBy(() -> new HeapRenaming(machine).withWord(block -> word))
        .hasMessageContaining("31 bits");
  }

  @Test
  void aFaultOfTheJavaGetsItsShortestCounterexample() {
    Design faulty = Faults.plant(Designs.design("mark-sweep"), Faults::withoutBarrier);

    Outcome reduced = Explorer.explore(faulty, HARM, Search.REDUCED, Designs.TWO_WORKERS);

    assertThat(reduced.verdict()).isEqualTo(Verdict.VIOLATED);
    assertThat(reduced.summary())
        .isEqualTo(Explorer.explore(faulty, HARM, Designs.TWO_WORKERS).summary());
  }

  @Test
  void anInvariantFailsThoughNoHarmIsDone() {
    Design design = Designs.design("mark-sweep");

    assertThat(
            Explorer.explore(
                    design,
                    Designs.only(design, "StrongTricolour"),
                    Search.REDUCED,
                    Designs.TWO_WORKERS)
                .verdict())
        .isEqualTo(Verdict.VIOLATED);
  }
}
