package org.gcverify.collectors.programs;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Machine;

/** The states of a small machine. */
final class Reachable {
  private Reachable() {}

  static List<Integer> image(Machine machine) {
    int[] words = new int[machine.memory().size()];
    machine.memory().save(words, 0);
    return IntList.of(words);
  }

  static void restore(Machine machine, List<Integer> image) {
    machine.memory().restore(image.stream().mapToInt(word -> word).toArray(), 0);
  }

  /** The state after each step of some actions, in their order. The machine stays where it is. */
  static List<List<Integer>> successors(Machine machine, List<Action> actions) {
    List<Integer> before = image(machine);
    List<List<Integer>> found = new ArrayList<>();
    for (Action action : actions) {
      for (int operand = action.first(); operand != Action.NONE; operand = action.after(operand)) {
        action.run(operand);
        found.add(image(machine));
        restore(machine, before);
      }
    }
    return found;
  }

  /** Breadth first, and no more than so many. */
  static List<List<Integer>> states(Machine machine, int most) {
    List<List<Integer>> states = new ArrayList<>(List.of(image(machine)));
    Set<List<Integer>> seen = new HashSet<>(states);
    for (int next = 0; next < states.size() && states.size() < most; next++) {
      restore(machine, states.get(next));
      for (Actor actor : machine.actors()) {
        successors(machine, actor.actions()).stream().filter(seen::add).forEach(states::add);
      }
    }
    return states;
  }
}
