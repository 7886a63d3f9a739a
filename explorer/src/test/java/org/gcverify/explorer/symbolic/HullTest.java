package org.gcverify.explorer.symbolic;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gcverify.common.lists.Lists;
import org.gcverify.common.result.Limits;
import org.gcverify.explorer.BreadthFirst;
import org.gcverify.explorer.Counterexample;
import org.gcverify.explorer.liveness.FairSystem;
import org.gcverify.explorer.liveness.Liveness;
import org.gcverify.explorer.symbolic.Promise.Sign;
import org.gcverify.explorer.symbolic.Promise.Succession;
import org.junit.jupiter.api.Test;

/** The symbolic search for fair loops, against the explicit one, on random systems. */
class HullTest {
  private static final int SYSTEMS = 400;
  private static final int CONDITIONS = 4;
  private static final Limits LIMITS = Limits.none(1);

  /** Without it most systems would soon stand still, where fairness says little. */
  private static final Registers.Command TICK =
      new Registers.Command(it -> 1, (it, choice) -> it.set(0, -1, it.get(0) + 1));

  /** It has two things. Each becomes the other in a step between two kinds of state. */
  private static final class Fair extends Registers implements FairSystem {
    private final long[] conditions;
    private final boolean countsIdleSteps;
    private long strong;
    private long signsBefore;

    Fair(Random random, int[] widths) {
      super(widths, Lists.plus(RandomCommands.of(random, widths, false), TICK));
      this.conditions = random.longs(labels().size(), 0, 1 << CONDITIONS).toArray();
      this.strong = random.nextInt(1 << CONDITIONS);
      this.countsIdleSteps = random.nextInt(4) == 0;
      if (random.nextBoolean()) {
        Arrays.setAll(conditions, action -> 1L << action);
      }
      // Some have things that take turns, so that only a succession can keep one pending.
      if (random.nextInt(3) == 0) {
        observers.addAll(List.of(it -> 1 + it.get(0, 1), it -> 3));
      }
      while (observers.size() < 4) {
        Predicate<Registers> one = RandomCommands.condition(random, widths, 1);
        Predicate<Registers> other =
            random.nextBoolean() ? one.negate() : RandomCommands.condition(random, widths, 1);
        observers.add(it -> (one.test(it) ? 1 : 0) | (other.test(it) ? 2 : 0));
      }
    }

    static Fair of(int seed) {
      Random random = new Random(seed);
      return new Fair(random, RandomCommands.widths(random));
    }

    private long observed(int observer) {
      return observers.get(observer).applyAsLong(this);
    }

    Promise promise() {
      List<Succession> successions = new ArrayList<>();
      for (int thing = 0; thing < 2; thing++) {
        successions.add(
            new Succession(
                thing,
                1 - thing,
                List.of(new Sign(IntList.of(2), thing, true)),
                List.of(new Sign(IntList.of(3), thing, false))));
      }
      return new Promise(IntList.of(0, 1), successions, this);
    }

    @Override
    public long conditionsOf(int action) {
      return conditions[action];
    }

    @Override
    public long strongConditions() {
      return strong;
    }

    @Override
    public boolean countsIdleSteps() {
      return countsIdleSteps;
    }

    @Override
    public long pending() {
      return observed(0) & observed(1);
    }

    @Override
    public void leave(long pending) {
      signsBefore = observed(2);
    }

    @Override
    public long heirsOf(int thing, int action, long pending) {
      return pending & (((signsBefore & ~observed(3)) >> thing & 1) == 0 ? 1L << thing : 3);
    }

    /** The conditions that some step from here would meet. */
    long due() {
      long[] here = state();
      long[] due = {0};
      forEachStep(
          (action, next) ->
              due[0] |= countsIdleSteps || !Arrays.equals(next, here) ? conditions[action] : 0);
      return due[0];
    }
  }

  private static boolean explicitly(int seed) {
    Fair system = Fair.of(seed);
    BreadthFirst all = new BreadthFirst(Integer.MAX_VALUE);
    all.run(List.of(system), LIMITS);
    return new Liveness(all.states(), "Ends")
        .run(List.of(system), LIMITS)
        .counterexample()
        .isPresent();
  }

  private static Optional<Counterexample> symbolically(int seed, UnaryOperator<Promise> misread) {
    Fair system = Fair.of(seed);
    Symbolic symbolic = new Symbolic(Fair.of(seed), Integer.MAX_VALUE);
    assertThat(symbolic.run(List.of(system), LIMITS).isPass()).isTrue();
    return symbolic.refute(misread.apply(system.promise()), LIMITS).counterexample();
  }

  @Test
  void itFindsAFairLoopJustIfTheExplicitSearchDoes() {
    int loops = 0;
    for (int seed = 0; seed < SYSTEMS; seed++) {
      Optional<Counterexample> lasso = symbolically(seed, UnaryOperator.identity());

      assertThat(lasso.isPresent()).as("seed %d", seed).isEqualTo(explicitly(seed));
      if (lasso.isPresent()) {
        loops++;
        assertIsFairLoop(lasso.get(), Fair.of(seed));
      }
    }
    assertThat(loops).isBetween(SYSTEMS / 5, SYSTEMS * 4 / 5);
  }

  /** Its things are those of one of the system's observers. */
  private static Promise lemmaOf(Fair system, int observer) {
    return new Promise(IntList.of(observer), List.of(), system);
  }

  @Test
  void aPromiseThatHoldsChangesNoLaterResult() {
    int lemmas = 0;
    for (int seed = 0; seed < SYSTEMS; seed++) {
      Fair system = Fair.of(seed);
      Symbolic symbolic = new Symbolic(Fair.of(seed), Integer.MAX_VALUE);
      symbolic.run(List.of(system), LIMITS);
      boolean holds = symbolic.refute(lemmaOf(system, 2), LIMITS).isPass();
      Optional<Counterexample> lasso = symbolic.refute(system.promise(), LIMITS).counterexample();

      assertThat(lasso.isPresent()).as("seed %d", seed).isEqualTo(explicitly(seed));
      if (lasso.isPresent()) {
        assertIsFairLoop(lasso.get(), Fair.of(seed));
        lemmas += holds ? 1 : 0;
      }
    }
    assertThat(lemmas).as("loops that were found with a lemma").isGreaterThan(5);
  }

  private static Saturation saturated(Fair system, int room) {
    List<IntList> words =
        IntStream.range(0, system.widths().length).<IntList>mapToObj(IntList::of).toList();
    Levels levels = new Levels(system, words, List.of(system.start()));
    Saturation all = new Saturation(new Rules(system), levels, edges -> {}, room);
    all.run();
    return all;
  }

  /** With no room, it collects before every round. */
  @Test
  void freeingNodesChangesNoResult() {
    for (int seed = 0; seed < SYSTEMS / 4; seed++) {
      Fair system = Fair.of(seed);
      Optional<Counterexample> lasso =
          Lasso.breaking(system.promise(), List.of(), saturated(system, Integer.MIN_VALUE), LIMITS);

      assertThat(lasso.isPresent()).as("seed %d", seed).isEqualTo(explicitly(seed));
      if (lasso.isPresent()) {
        assertIsFairLoop(lasso.get(), Fair.of(seed));
      }
    }
  }

  @Test
  void theComparisonCatchesALemmaThatDoesNotHold() {
    assertThat(IntStream.range(0, SYSTEMS).filter(HullTest::explicitly))
        .anyMatch(
            seed -> {
              Fair system = Fair.of(seed);
              Saturation all = saturated(system, Saturation.USUAL_ROOM);
              return new Hull(all, system.promise(), List.of(lemmaOf(system, 2)))
                  .narrow()
                  .isEmpty();
            });
  }

  private static void assertIsFairLoop(Counterexample lasso, Fair system) {
    List<Counterexample.Step> steps = lasso.steps();
    steps.subList(0, lasso.loopStart()).forEach(step -> system.take(step.action(), step.choice()));
    long[] start = system.state();
    long everDue = system.due();
    long alwaysDue = everDue;
    long met = 0;
    for (Counterexample.Step step : steps.subList(lasso.loopStart(), steps.size())) {
      long[] before = system.state();
      assertThat(system.choiceAfter(step.action(), step.choice() - 1)).isEqualTo(step.choice());
      system.take(step.action(), step.choice());
      boolean counts = system.countsIdleSteps || !Arrays.equals(before, system.state());
      met |= counts ? system.conditionsOf(step.action()) : 0;
      everDue |= system.due();
      alwaysDue &= system.due();
      assertThat(system.pending()).isNotZero();
    }
    assertThat(system.pending()).isNotZero();
    assertThat(system.state()).isEqualTo(start);
    assertThat((alwaysDue | (everDue & system.strong)) & ~met).isZero();
  }

  private static boolean hidesALoop(UnaryOperator<Promise> misread) {
    return IntStream.range(0, SYSTEMS)
        .anyMatch(seed -> symbolically(seed, misread).isEmpty() && explicitly(seed));
  }

  @Test
  void theComparisonCatchesAThingThatIsNotFollowed() {
    assertThat(hidesALoop(whole -> new Promise(whole.tests(), List.of(), whole.fairness())))
        .isTrue();
  }

  @Test
  void theComparisonCatchesWeakFairnessTakenForStrong() {
    assertThat(
            hidesALoop(
                promise -> {
                  ((Fair) promise.fairness()).strong = -1;
                  return promise;
                }))
        .isTrue();
  }
}
