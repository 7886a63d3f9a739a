package org.gcverify.explorer.symbolic;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gcverify.common.result.Figure;
import org.gcverify.common.result.Limits;
import org.gcverify.explorer.Findings;
import org.gcverify.explorer.symbolic.Registers.Command;
import org.junit.jupiter.api.Test;

/** No order of levels changes a result, and sifting finds a good one. */
class SiftingTest {
  private static final int SYSTEMS = 200;

  private static Saturation saturated(Registers system, List<IntList> words) {
    Levels levels = new Levels(system, words, List.of(system.start()));
    Saturation saturation =
        new Saturation(new Rules(system), levels, edges -> {}, Saturation.USUAL_ROOM);
    saturation.run();
    return saturation;
  }

  private static List<Layer> layersOf(Saturation done) {
    return Layer.of(done.reached(), done.diagrams, done.levels);
  }

  private static List<IntList> oneWordEach(int words) {
    return IntStream.range(0, words).<IntList>mapToObj(IntList::of).toList();
  }

  /** Each as the values of its words. */
  private static Set<Map<Integer, Integer>> statesOf(List<Layer> layers, int node) {
    if (layers.isEmpty()) {
      return Set.of(Map.of());
    }
    Layer top = layers.get(0);
    Set<Map<Integer, Integer>> states = new HashSet<>();
    for (long edge : top.nodes().get(node)) {
      for (Map<Integer, Integer> rest : statesOf(layers.subList(1, layers.size()), (int) edge)) {
        Map<Integer, Integer> state = new HashMap<>(rest);
        IntList value = top.values().get(Layer.valueOf(edge));
        IntStream.range(0, value.size())
            .forEach(at -> state.put(top.words().getInt(at), value.getInt(at)));
        states.add(state);
      }
    }
    return states;
  }

  @Test
  void anyOrderHasTheStatesOfTheExplicitSearchAndSiftingKeepsThem() {
    int changed = 0;
    for (int seed = 0; seed < SYSTEMS; seed++) {
      String end = SymbolicTest.explicitly(seed);
      if (end.equals("fails")) {
        continue;
      }
      Registers system = SymbolicTest.random(seed);
      List<IntList> words = new ArrayList<>(oneWordEach(system.widths().length));
      Collections.shuffle(words, new Random(seed));
      Saturation done = saturated(system, words);
      List<Layer> sifted =
          new Sifting(layersOf(done), IntSet.of(), system.widths(), edges -> {}).sift();
      List<IntList> order = sifted.stream().map(Layer::words).toList();
      List<Layer> again = layersOf(saturated(SymbolicTest.random(seed), order));

      assertThat(Optional.empty() + " " + done.count()).as("seed %d", seed).isEqualTo(end);
      assertThat(statesOf(sifted, 0)).isEqualTo(statesOf(layersOf(done), 0));
      assertThat(statesOf(again, 0)).isEqualTo(statesOf(sifted, 0));
      assertThat(again.stream().map(Layer::edges).toList())
          .isEqualTo(sifted.stream().map(Layer::edges).toList());
      changed += order.equals(words) ? 0 : 1;
    }
    assertThat(changed).isGreaterThan(SYSTEMS / 8);
  }

  /** Each word of the first half has a twin in the second. Every step uses all the words. */
  private static Registers twins(int pairs) {
    List<Command> steps = new ArrayList<>();
    for (int index = 0; index < pairs; index++) {
      int word = index;
      steps.add(
          new Command(
              it -> IntStream.range(0, 2 * pairs).anyMatch(each -> it.has(each, 3)) ? 0 : 2,
              (it, choice) -> {
                it.set(word, -1, choice);
                it.set(word + pairs, -1, choice);
              }));
    }
    return new Registers(IntStream.range(0, 2 * pairs).map(unused -> 2).toArray(), steps) {
      @Override
      public boolean isBackground(int thread) {
        return false;
      }
    };
  }

  private static Optional<Order> siftedTwins(int pairs, IntSet pinned) {
    Registers system = twins(pairs);
    List<Layer> layers = layersOf(saturated(system, oneWordEach(2 * pairs)));
    return new Sifting(layers, pinned, system.widths(), edges -> {}).betterOrder();
  }

  @Test
  void itBringsTwinsTogether() {
    Order order = siftedTwins(6, IntSet.of()).orElseThrow();

    assertThat(order.levels()).allMatch(words -> words.contains((words.getInt(0) + 6) % 12));
    Registers system = twins(6);
    List<Layer> layers = layersOf(saturated(system, order.levels()));
    assertThat(new Sifting(layers, IntSet.of(), system.widths(), edges -> {}).betterOrder())
        .isEmpty();
  }

  @Test
  void pinnedWordsStayOnTop() {
    Order order = siftedTwins(6, IntSet.of(0, 1)).orElseThrow();

    assertThat(order.levels().get(0).toIntArray()).containsExactly(0);
    assertThat(order.levels().get(1).contains(1)).isTrue();
    assertThat(order.words().sorted().toArray()).isEqualTo(IntStream.range(0, 12).toArray());
  }

  /** One background thread alone writes all these words, so at first they are one level. */
  @Test
  void aHeadWithTooManyValuesIsTakenApart() {
    List<Command> steps = new ArrayList<>();
    for (int action = 0; action < 4 * 14; action++) {
      int word = action / 4;
      int choices = action % 4 == 3 ? 3 : 0;
      steps.add(new Command(it -> choices, (it, choice) -> it.set(word, -1, choice)));
    }
    Supplier<Registers> system =
        () ->
            new Registers(IntStream.range(0, 14).map(unused -> 2).toArray(), steps) {
              @Override
              public boolean isBackground(int thread) {
                return true;
              }
            };
    Findings found = new Symbolic(system.get(), 1 << 22).run(List.of(system.get()), Limits.none(1));

    assertThat(found.isPass()).isTrue();
    assertThat(found.figures()).containsEntry(Figure.DISTINCT_STATES, 1L << 28);
  }

  /** In an order that keeps many twins apart, this search would need millions of nodes. */
  @Test
  void aLongSearchStartsAgainInABetterOrder() {
    Findings found =
        new Symbolic(twins(24), Integer.MAX_VALUE).run(List.of(twins(24)), Limits.none(1));

    assertThat(found.isPass()).isTrue();
    assertThat(found.figures()).containsEntry(Figure.DISTINCT_STATES, 282_429_536_481L);
    assertThat(found.figures().get(Figure.NODES)).isLessThan(1_000);
  }
}
