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
import org.gcverify.impl.machine.Machine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RenamingTest {
  private static StateSpace searched(List<Worker> workers) {
    BreadthFirst walk = new BreadthFirst(Integer.MAX_VALUE, Designs.ONE_WORKER);
    assertThat(walk.run(workers).violating()).isEqualTo(StateStore.ABSENT);
    return workers.get(0).space;
  }

  /** Each state of a search with no reduction, as its number among the shapes that were found. */
  private static IntStream shapesOfAllStates(Design design, StateSpace shapes) {
    StateSpace exact = new StateSpace(new Subject(design, List.of()));
    searched(List.of(new ExactWorker(exact, Property.Kind.HARM)));
    Renaming renaming = exact.subject().probe().renaming().orElseThrow();
    return IntStream.range(0, exact.store().size())
        .map(
            state -> {
              exact.enter(state);
              renaming.canonize();
              return shapes.store().find(exact.packCurrent());
            });
  }

  private static StateSpace shapesOf(Design design) {
    return searched(RenamingWorker.team(design, List.of(), 2));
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
    Design design = Designs.design(words);
    StateSpace shapes = shapesOf(design);

    assertThat(shapesOfAllStates(design, shapes).distinct().sorted().toArray())
        .isEqualTo(IntStream.range(0, shapes.store().size()).toArray());
  }

  /**
   * Whether the steps tried from a state's shape include those of the state, in a sample of states.
   */
  private static boolean coversEachStep(Design design) {
    StateSpace exact = new StateSpace(new Subject(design, List.of()));
    searched(List.of(new ExactWorker(exact, Property.Kind.HARM)));
    Renaming renaming = exact.subject().probe().renaming().orElseThrow();
    List<Integer> successors = new ArrayList<>();
    for (int state = 0; state < exact.store().size(); state += exact.store().size() / 300) {
      Worker fresh = RenamingWorker.team(design, List.of(), 1).get(0);
      StateStore shapes = fresh.space.store();
      exact.enter(state);
      renaming.canonize();
      int shape = shapes.add(exact.packCurrent(), 0, StateStore.ABSENT);
      fresh.expand(shape, shape + 1);
      fresh.commit(new Tally());
      exact.forEachStep(
          (action, operand) -> {
            renaming.canonize();
            successors.add(shapes.find(exact.packCurrent()));
          });
    }
    return !successors.contains(StateStore.ABSENT);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mark-sweep objects=3 globals=0",
        "mark-sweep fields=2 globals=0",
        "paced objects=3",
        "refcount objects=3 globals=0 sweep-width=1",
        "conservative globals=0"
      })
  void itTakesEveryOrderOfASweepOrAScanToCoverEachStep(String words) {
    Design design = Designs.design(words);

    assertThat(coversEachStep(design)).isTrue();
    assertThat(coversEachStep(Faults.renamingInOneOrder(design))).isFalse();
  }

  /** Each collector that has a renaming: whole, and without each safeguard of its heap. */
  static Stream<Design> designsAtDrawnBounds() {
    Random random = new Random(1);
    List<String> bounds =
        List.of("objects=2", "objects=3 globals=0", "fields=2 globals=0", "mutators=2 slots=1");
    return Catalogue.all().stream()
        .map(Design::defaults)
        .filter(usual -> usual.collector().instantiate(usual).renaming().isPresent())
        .flatMap(
            usual -> {
              String name = usual.collector().name();
              Stream<UnaryOperator<Design>> changes =
                  usual.collector().safeguards().stream()
                      .filter(each -> !Models.judgedBy(usual, List.of(each.keeps())).isEmpty())
                      .map(each -> design -> each.removeFrom(each.stress(design)));
              return Stream.concat(Stream.of(UnaryOperator.<Design>identity()), changes)
                  .flatMap(
                      change ->
                          Stream.of("", bounds.get(random.nextInt(bounds.size())))
                              .map(drawn -> change.apply(Designs.design(name + " " + drawn))));
            });
  }

  @ParameterizedTest
  @MethodSource("designsAtDrawnBounds")
  void shapesFailJustWhereThePlainSearchDoes(Design design) {
    List<Property> judged =
        Models.judgedBy(design, design.claims()).stream().filter(Property::isOfOneState).toList();
    Tally shapes =
        new BreadthFirst(Integer.MAX_VALUE, Designs.ONE_WORKER)
            .run(RenamingWorker.team(design, judged, 1));
    assertThat(Explorer.explore(design, judged, Designs.ONE_WORKER).verdict())
        .isEqualTo(shapes.violating() == StateStore.ABSENT ? Verdict.HOLDS : Verdict.VIOLATED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"paced pacing=growth", "refcount objects=3 sweep-width=2"})
  void aDesignInWhichTheOrderOfBlocksMattersHasNone(String words) {
    Design design = Designs.design(words);
    assertThat(design.collector().instantiate(design).renaming()).isEmpty();
  }

  @Test
  void moreThanALabelCanCarryIsRefused() {
    Machine machine = Machine.withoutHeap();
    int word = machine.memory().reserve(1, Integer.SIZE - 1);
    assertThatThrownBy(() -> new HeapRenaming(machine).withWord(block -> word))
        .hasMessageContaining("31 bits");
  }

  @Test
  void aFaultOfTheJavaGetsItsShortestCounterexample() {
    Design faulty = Faults.plant(Designs.design("mark-sweep"), Faults::withoutBarrier);
    List<Property> harm = List.of(Property.NO_LIVE_FREED);

    Outcome reduced = Explorer.explore(faulty, harm, Search.REDUCED, Designs.TWO_WORKERS);

    assertThat(reduced.verdict()).isEqualTo(Verdict.VIOLATED);
    assertThat(reduced.summary())
        .isEqualTo(Explorer.explore(faulty, harm, Designs.TWO_WORKERS).summary());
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
