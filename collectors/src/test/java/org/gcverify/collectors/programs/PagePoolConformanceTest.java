package org.gcverify.collectors.programs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.treadmill.PagePool;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In every state, a whole request does what the steps that conform to the spec do one by one. */
class PagePoolConformanceTest {
  private static final int LARGEST = 5;

  @ParameterizedTest
  @ValueSource(strings = {"on", "off"})
  void aRequestIsItsSteps(String migration) {
    Blueprint blueprint =
        new Blueprint()
            .with("largest-object", LARGEST)
            .with("page-words", 4)
            .with("frames", 3)
            .with("remapping", "lazy")
            .with("migration", migration);
    PagePool pool = new PagePool(blueprint, new int[] {1, 2});
    Machine machine = pool.machine();
    List<Action> all = machine.actors().get(0).actions();
    List<List<Action>> stepsBySize =
        List.of(
            all.subList(0, 3),
            all.subList(3, 6),
            all.subList(6, 8),
            all.subList(8, 10),
            all.subList(10, 12));
    Set<String> taken = new HashSet<>();

    for (List<Integer> state : Reachable.states(machine, 3000)) {
      for (int size = 1; size <= LARGEST; size++) {
        Reachable.restore(machine, state);
        int address = stepUntilPlaced(machine, stepsBySize.get(size - 1), taken);
        List<Integer> expected = Reachable.image(machine);
        Reachable.restore(machine, state);

        assertThat(pool.allocate(size)).isEqualTo(address);
        assertThat(Reachable.image(machine)).isEqualTo(expected);
      }
    }

    assertThat(taken).contains("TakeBlock", "TakePage", "FillGap", "TakeRun", "Remap");
  }

  private static int stepUntilPlaced(Machine machine, List<Action> steps, Set<String> taken) {
    Action mapPage = machine.actors().get(1).actions().get(0);
    while (mapPage.first() != Action.NONE) {
      mapPage.run(1);
    }
    int[] address = {PagePool.NO_ROOM};
    machine.narrateTo(
        (phrase, size, start, unused) ->
            address[0] = phrase.startsWith("allocates") ? start : address[0]);
    // Twice, as a list may need a page before it has a block.
    for (Action step : Stream.concat(steps.stream(), steps.stream()).toList()) {
      if (address[0] == PagePool.NO_ROOM && step.first() != Action.NONE) {
        step.run(1);
        taken.add(step.name());
      }
    }
    machine.narrateTo(null);
    return address[0];
  }
}
