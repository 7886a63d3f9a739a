package org.gcverify.collectors.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcverify.impl.heaplets.CrossReferences;
import org.gcverify.impl.heaplets.Handle;
import org.gcverify.impl.heaplets.Heaplet;
import org.gcverify.impl.heaplets.HeapletFullException;
import org.gcverify.impl.heaplets.HeapletVm;
import org.junit.jupiter.api.Test;

/** Every short program of the heaplet API, against the same program on plain Java objects. */
class HeapletVmExplorationTest {
  private static final int OPERATIONS = 4;
  private static final int ROOM = 2;

  private static final class Node {
    private final String type;
    private final Heaplet home;
    private Node field;

    Node(String type, Heaplet home) {
      this.type = type;
      this.home = home;
    }
  }

  private record Held(Handle handle, Node node) {}

  private static final class Program {
    private final HeapletVm vm = new HeapletVm(new HeapletVm.Sizes(128, 1, 1, 8, 1), ROOM, "R-", 1);
    private final Node statics = new Node(HeapletVm.STATICS, vm.root());
    private final List<Heaplet> heaplets = new ArrayList<>(List.of(vm.root()));
    private final List<Held> held = new ArrayList<>();
    private final Map<List<Object>, Long> crossings = new HashMap<>();
    private int made;

    Program() {
      vm.root().enter(() -> heaplets.add(new Heaplet(ROOM, "-R-", 2)));
    }

    void step(Choices choices) {
      switch (held.isEmpty() ? 0 : choices.below(3)) {
        case 0 -> allocate(choices.among(heaplets));
        case 1 -> close(held.remove(choices.below(held.size())).handle());
        default -> store(choices.below(held.size() + 1), held.get(held.size() - 1));
      }
    }

    void close(Handle handle) {
      handle.close();
      assertThatThrownBy(handle::type).hasMessage("the handle is closed");
    }

    void allocate(Heaplet home) {
      Node node = new Node("type-" + made++, home);
      Runnable request = () -> held.add(new Held(Handle.allocate(node.type), node));
      if (reachable().stream().filter(each -> each.home == home).count() == ROOM) {
        assertThatThrownBy(() -> home.enter(request)).isInstanceOf(HeapletFullException.class);
      } else {
        home.enter(request);
      }
    }

    void store(int holder, Held value) {
      Node source = holder == held.size() ? statics : held.get(holder).node();
      source.field = value.node();
      if (source == statics) {
        vm.setStatic(0, value.handle());
      } else {
        held.get(holder).handle().set(0, value.handle());
      }
      // A reference to an ancestor's object, or within a heaplet, is no cross-reference.
      if (source.home == vm.root() && value.node().home != vm.root()) {
        crossings.merge(
            List.of(source.type, source.home, value.node().type, value.node().home), 1L, Long::sum);
      }
    }

    Set<Node> reachable() {
      Set<Node> found = new HashSet<>();
      for (Node root :
          Stream.concat(Stream.of(statics.field), held.stream().map(Held::node)).toList()) {
        Node node = root;
        while (node != null && found.add(node)) {
          node = node.field;
        }
      }
      return found;
    }

    void compare() {
      compare(vm.getStatic(0), statics.field, 2);
      for (Held each : held) {
        compare(each.handle().get(0), each.node().field, 2);
      }
      Map<List<Object>, Long> profile = new HashMap<>();
      for (CrossReferences line : vm.crossReferenceProfile()) {
        profile.put(
            List.of(line.sourceType(), line.source(), line.targetType(), line.target()),
            line.count());
      }
      assertThat(profile).isEqualTo(crossings);
    }

    private void compare(Handle loaded, Node expected, int depth) {
      assertThat(loaded == null).isEqualTo(expected == null);
      if (loaded == null) {
        return;
      }
      try (loaded) {
        assertThat(loaded.type()).isEqualTo(expected.type);
        assertThat(Heaplet.heapletOf(loaded)).isSameAs(expected.home);
        for (Held other : held) {
          assertThat(loaded.isSameObject(other.handle())).isEqualTo(expected == other.node());
        }
        if (depth > 0) {
          compare(loaded.get(0), expected.field, depth - 1);
        }
      }
    }
  }

  /** One test, so that PIT first tries the quicker ones, in which no faulty collector can hang. */
  @Test
  void everyShortProgramRunsAsOnPlainObjects() {
    aProgramSeesWhatItBuiltAndGetsAllTheRoomThatItDoesNotUse();
    aHeapletIsRefusedJustIfSomeCollectorWouldNeverRun();
  }

  private static void aProgramSeesWhatItBuiltAndGetsAllTheRoomThatItDoesNotUse() {
    Choices.exhaust(
        choices -> {
          Program program = new Program();
          for (int operation = 0; operation < OPERATIONS; operation++) {
            program.step(choices);
          }
          program.compare();
          if (!program.held.isEmpty()) {
            program.held.remove(0).handle().close();
          }
          for (Heaplet home : program.heaplets) {
            for (int extra = 0; extra <= ROOM; extra++) {
              program.allocate(home);
            }
          }
          program.compare();
        });
  }

  private static void aHeapletIsRefusedJustIfSomeCollectorWouldNeverRun() {
    List<String> schedules = List.of("", "-", "R", "R-", "-R", "--R");
    Choices.exhaust(
        choices -> {
          String rootSchedule = choices.among(schedules.subList(2, schedules.size()));
          String schedule = choices.among(schedules);
          int priority = choices.below(4);
          HeapletVm vm = new HeapletVm(new HeapletVm.Sizes(128, 1, 0, 2, 1), 1, rootSchedule, 2);
          boolean allRun =
              priority > 0
                  && runs(schedule, priority < 2 ? rootSchedule : "-")
                  && runs(rootSchedule, priority > 2 ? schedule : "-");

          if (allRun) {
            vm.root().enter(() -> churn(new Heaplet(1, schedule, priority)));
          } else {
            assertThatThrownBy(() -> vm.root().enter(() -> new Heaplet(1, schedule, priority)))
                .isInstanceOf(IllegalArgumentException.class);
          }
        });
  }

  private static boolean runs(String schedule, String above) {
    return !schedule.isEmpty()
        && IntStream.range(0, 6)
            .anyMatch(
                quantum ->
                    schedule.charAt(quantum % schedule.length()) == 'R'
                        && above.charAt(quantum % above.length()) != 'R');
  }

  /** A heaplet of one object serves two only if its collector runs. */
  private static void churn(Heaplet child) {
    for (Heaplet heaplet : List.of(child, child.parent(), child, child.parent())) {
      heaplet.enter(() -> Handle.allocate("litter").close());
      assertThat(Heaplet.current()).isSameAs(child.parent());
    }
  }
}
