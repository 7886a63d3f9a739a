package org.gcverify.conformance.explore;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gcverify.collectors.Designs;
import org.gcverify.collectors.Faults;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Verdict;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.symmetry.Renaming;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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
        "objects=3 globals=0",
        "fields=2 slots=1",
        "objects=1 fields=3 globals=2",
        "mutators=2 slots=1 globals=2 barrier=insertion root-scan=rescan allocate=white",
        "mutators=2 slots=1 barrier=hybrid root-scan=per-thread",
        "fields=2 globals=0 barrier=steele root-scan=rescan"
      })
  void itFindsTheShapeOfEveryStateAndNoOther(String settings) {
    Design design = Designs.design("mark-sweep " + settings);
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
  @ValueSource(strings = {"objects=3 globals=0", "fields=2 globals=0"})
  void itTakesEveryOrderOfASweepOrAScanToCoverEachStep(String settings) {
    Design design = Designs.design("mark-sweep " + settings);

    assertThat(coversEachStep(design)).isTrue();
    assertThat(coversEachStep(Faults.renamingInOneOrder(design))).isFalse();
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
