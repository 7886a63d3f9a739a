package org.gcverify.explorer.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import it.unimi.dsi.fastutil.ints.IntList;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gcverify.common.result.Figure;
import org.gcverify.common.result.Limits;
import org.gcverify.explorer.BreadthFirst;
import org.gcverify.explorer.Counterexample;
import org.gcverify.explorer.CutOff;
import org.gcverify.explorer.Findings;
import org.gcverify.explorer.TransitionSystem.Judgement;
import org.gcverify.explorer.symbolic.Registers.Command;
import org.junit.jupiter.api.Test;

/** The symbolic search, against the explicit one on random systems, and against known counts. */
class SymbolicTest {
  private static final int SYSTEMS = 400;
  private static final Limits LIMITS = Limits.none(1);

  static Registers random(int seed) {
    Random random = new Random(seed);
    int[] widths = RandomCommands.widths(random);
    Registers system = new Registers(widths, RandomCommands.of(random, widths, true));
    system.tests.add(RandomCommands.condition(random, widths, 3 + random.nextInt(4)).negate());
    return system;
  }

  /** How a search ends: with a run that really fails, or with a count of states. */
  private static String endOf(Findings found, Registers fresh) {
    if (found.counterexample().isEmpty()) {
      return found.cutOff() + " " + found.figures().get(Figure.DISTINCT_STATES);
    }
    Counterexample run = found.counterexample().get();
    for (Counterexample.Step step : run.steps()) {
      if (step.choice() == Counterexample.ANY) {
        fresh.enter(step.target().toLongArray());
      } else {
        assertThat(fresh.choiceAfter(step.action(), step.choice() - 1)).isEqualTo(step.choice());
        assertThat(fresh.take(step.action(), step.choice())).isTrue();
      }
    }
    assertThat(run.endsInFault() ? fresh.hasFault() : fresh.judge() == Judgement.FAILS).isTrue();
    return "fails";
  }

  static String explicitly(int seed) {
    return endOf(
        new BreadthFirst(Integer.MAX_VALUE).run(List.of(random(seed)), LIMITS), random(seed));
  }

  private static String symbolically(int seed, int hidden) {
    Registers system = random(seed);
    system.hidden = hidden;
    return endOf(
        new Symbolic(random(seed), Integer.MAX_VALUE).run(List.of(system), LIMITS), random(seed));
  }

  @Test
  void itAgreesWithTheExplicitSearch() {
    List<String> ends = IntStream.range(0, SYSTEMS).mapToObj(SymbolicTest::explicitly).toList();

    IntStream.range(0, SYSTEMS)
        .forEach(
            seed ->
                assertThat(symbolically(seed, -1)).as("seed %d", seed).isEqualTo(ends.get(seed)));
    assertThat(Collections.frequency(ends, "fails")).isBetween(SYSTEMS / 5, SYSTEMS * 4 / 5);
    assertThat(Set.copyOf(ends)).hasSizeGreaterThan(SYSTEMS / 8);
  }

  @Test
  void theComparisonCatchesAReadThatIsNotReported() {
    assertThat(
            IntStream.range(0, SYSTEMS)
                .filter(seed -> !explicitly(seed).equals("fails"))
                .anyMatch(seed -> !symbolically(seed, 0).equals(explicitly(seed))))
        .isTrue();
  }

  /** Each word is the peg of a disc, the smallest first. */
  private static Registers hanoi(int discs) {
    List<Command> moves = new ArrayList<>();
    for (int move = 0; move < 2 * discs; move++) {
      int disc = move / 2;
      int shift = 1 + move % 2;
      moves.add(
          new Command(
              it ->
                  IntStream.range(0, disc)
                          .allMatch(smaller -> it.has(smaller, (it.get(disc) + 3 - shift) % 3))
                      ? 1
                      : 0,
              (it, choice) -> it.set(disc, -1, (it.get(disc) + shift) % 3)));
    }
    return new Registers(IntStream.range(0, discs).map(unused -> 2).toArray(), moves);
  }

  /** No random run moves the larger discs, so their words get levels only as the search goes. */
  @Test
  void itCountsThePositionsOfNineDiscs() {
    Findings found = new Symbolic(hanoi(9), Integer.MAX_VALUE).run(List.of(hanoi(9)), LIMITS);

    assertThat(found.isPass()).isTrue();
    assertThat(found.figures()).containsEntry(Figure.DISTINCT_STATES, 19_683L);
  }

  @Test
  void itDerivesARunThatNoWalkWouldFind() {
    Supplier<Registers> tower =
        () -> {
          Registers system = hanoi(6);
          system.tests.add(it -> IntStream.range(0, 6).anyMatch(disc -> !it.has(disc, 2)));
          return system;
        };
    Findings found = new Symbolic(tower.get(), Integer.MAX_VALUE).run(List.of(tower.get()), LIMITS);

    assertThat(endOf(found, tower.get())).isEqualTo("fails");
    assertThat(found.counterexample().orElseThrow().steps()).hasSizeGreaterThanOrEqualTo(63);
  }

  @Test
  void aSuspectStateThatTheJudgePassesIsNoPass() {
    Registers watched = hanoi(3);
    watched.tests.add(it -> !it.has(2, 1));

    assertThat(new Symbolic(hanoi(3), Integer.MAX_VALUE).run(List.of(watched), LIMITS).cutOff())
        .contains(CutOff.DOUBT);
  }

  @Test
  void aSearchThatRunsOutOfWorkIsNoPass() {
    assertThat(new Symbolic(hanoi(12), 1).run(List.of(hanoi(12)), LIMITS).cutOff())
        .contains(CutOff.STATES);
  }

  @Test
  void diagramsMayNotFillTheHeap() {
    Budget budget = new Budget(LIMITS, Integer.MAX_VALUE);
    budget.require(0);

    assertThatExceptionOfType(Budget.Spent.class)
        .isThrownBy(() -> budget.require(Runtime.getRuntime().maxMemory()))
        .matches(spent -> spent.why == CutOff.MEMORY);
  }

  /** With no room, it collects after every growth of the top level. */
  @Test
  void freeingNodesLosesNoStateAndNoRun() {
    int freeing = 0;
    for (int seed = 0; seed < SYSTEMS / 4; seed++) {
      Registers system = random(seed);
      List<IntList> words =
          IntStream.range(0, system.widths().length).<IntList>mapToObj(IntList::of).toList();
      Levels levels = new Levels(system, words, List.of(system.start()));
      Saturation saturation =
          new Saturation(new Rules(system), levels, edges -> {}, Integer.MIN_VALUE);
      int[] last = new int[words.size()];
      try {
        saturation.run();
        assertThat(Optional.empty() + " " + saturation.count()).isEqualTo(explicitly(seed));
        saturation.diagrams.pick(0, saturation.reached(), last);
        freeing += saturation.diagrams.nodes() > saturation.diagrams.words() / 3 ? 1 : 0;
      } catch (Knowledge.Surprise surprise) {
        assertThat(explicitly(seed)).isEqualTo("fails");
        last = levels.vectorOf(surprise.state);
      }
      Registers replayed = random(seed);
      for (Case step : Derivation.to(last, saturation)) {
        assertThat(replayed.choiceAfter(step.rule().subject, step.rule().rank)).isPositive();
        replayed.take(step.rule().subject, step.rule().rank + 1);
      }
      assertThat(replayed.words()).isEqualTo(levels.stateOf(last));
    }
    assertThat(freeing).isPositive();
  }

  @Test
  void aSearchThatRunsOutOfTimeIsNoPass() {
    Limits past = new Limits(Instant.EPOCH, 1, null, line -> {});

    assertThat(new Symbolic(hanoi(9), Integer.MAX_VALUE).run(List.of(hanoi(9)), past).cutOff())
        .contains(CutOff.TIME);
  }
}
