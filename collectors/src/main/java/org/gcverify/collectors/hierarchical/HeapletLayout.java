package org.gcverify.collectors.hierarchical;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Spelling;
import org.gcverify.common.settings.Settings;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.HeapGraph;
import org.gcverify.conformance.design.Parts;
import org.gcverify.impl.hierarchical.Scheduler;
import org.gcverify.impl.hierarchical.Timing;
import org.gcverify.timing.tasks.TaskSet;

/**
 * The heaplets of a design, checked, with each parent before its children.
 *
 * @param timings of the heaplets' collectors, and then of the cycle collector
 */
record HeapletLayout(
    List<Entry> heaplets, List<Timing> timings, boolean collectsCycles, Timing mutators) {
  static final int MOST = 8;

  /** One heaplet. Its parent is an index into the layout, or -1 for the root. */
  record Entry(String name, int parent, int objects, HeapletLoad load) {}

  static HeapletLayout of(Design design) {
    List<Settings> parts = design.parts();
    if (parts.size() > MOST) {
      throw new BadInput(
          parts.get(MOST).placeOf(Parts.NAME), "a design has at most " + MOST + " heaplets");
    }
    List<Settings> ordered = parentsFirst(parts);
    TaskSet tasks = tasksOf(design);
    List<Entry> heaplets = new ArrayList<>();
    List<Timing> timings = new ArrayList<>();
    int objects = 0;
    for (Settings part : ordered) {
      objects += part.number("objects");
      if (objects > HeapGraph.MOST_OBJECTS) {
        throw new BadInput(
            part.placeOf("objects"),
            "the heaplets have more than the limit of " + HeapGraph.MOST_OBJECTS + " objects");
      }
      int parent = parentOf(part, parts).map(ordered::indexOf).orElse(-1);
      heaplets.add(
          new Entry(
              part.text(Parts.NAME),
              parent,
              part.number("objects"),
              HeapletLoad.of(part, parent, tasks)));
      addTiming(part, "", timings);
    }
    if (objects == 0) {
      throw new BadInput(ordered.get(0).placeOf("objects"), "no heaplet has room for an object");
    }
    Settings settings = design.settings();
    addTiming(settings, "cycle-", timings);
    return new HeapletLayout(
        heaplets,
        timings,
        settings.isOn("cycle-collector"),
        new Timing("", priority(settings, "mutator-priority")));
  }

  private static TaskSet tasksOf(Design design) {
    TaskSet tasks = TaskSet.of(design.tasks());
    List<String> names = design.parts().stream().map(each -> each.text(Parts.NAME)).toList();
    int highest = priority(design.settings(), "mutator-priority");
    for (Settings task : design.tasks()) {
      if (task.has("heaplet")) {
        Spelling.require(task.placeOf("heaplet"), "heaplet", task.text("heaplet"), names);
      } else if (task.quantity("allocation") > 0) {
        throw new BadInput(
            task.placeOf("allocation"),
            "task %s allocates, so it needs a heaplet: one of %s"
                .formatted(quoted(task), String.join(", ", names)));
      }
      // The model checkers would leave out the runs in which it preempts a collector.
      if (highest > 0 && task.number("priority") > highest) {
        throw new BadInput(
            task.placeOf("priority"),
            "task " + quoted(task) + " is above mutator-priority, which must be the highest");
      }
    }
    return tasks;
  }

  /** The timings of the collectors that run. */
  List<Timing> running() {
    return collectsCycles ? timings : timings.subList(0, heaplets.size());
  }

  /** The index of each block's heaplet. */
  List<Integer> homes() {
    return IntStream.range(0, heaplets.size())
        .boxed()
        .flatMap(index -> Collections.nCopies(heaplets.get(index).objects(), index).stream())
        .toList();
  }

  static List<Settings> parentsFirst(List<Settings> parts) {
    List<Settings> ordered = new ArrayList<>();
    for (Settings part : parts) {
      List<Settings> line = new ArrayList<>();
      for (Optional<Settings> next = Optional.of(part);
          next.isPresent();
          next = parentOf(next.get(), parts)) {
        if (line.contains(next.get())) {
          throw cycleThrough(line.subList(line.indexOf(next.get()), line.size()));
        }
        line.add(next.get());
      }
      Collections.reverse(line);
      if (!ordered.isEmpty() && !line.get(0).equals(ordered.get(0))) {
        throw new BadInput(
            line.get(0).placeOf(Parts.NAME),
            "heaplet %s has no parent, but %s is the root already"
                .formatted(quoted(line.get(0)), quoted(ordered.get(0))));
      }
      line.stream().filter(each -> !ordered.contains(each)).forEachOrdered(ordered::add);
    }
    return ordered;
  }

  private static Optional<Settings> parentOf(Settings part, List<Settings> parts) {
    if (!part.has("parent")) {
      return Optional.empty();
    }
    List<String> names = parts.stream().map(each -> each.text(Parts.NAME)).toList();
    String parent = Spelling.require(part.placeOf("parent"), "parent", part.text("parent"), names);
    return Optional.of(parts.get(names.indexOf(parent)));
  }

  private static BadInput cycleThrough(List<Settings> members) {
    String names = members.stream().map(HeapletLayout::quoted).collect(Collectors.joining(" -> "));
    return new BadInput(
        members.get(0).placeOf("parent"),
        "the parents form a cycle: " + names + " -> " + quoted(members.get(0)));
  }

  private static String quoted(Settings part) {
    return BadInput.quote(part.text(Parts.NAME));
  }

  /** From the settings that begin with a prefix. */
  static Timing timing(Settings owner, String prefix) {
    String name = prefix + "schedule";
    try {
      return new Timing(
          owner.has(name) ? owner.text(name).replace('r', 'R') : "",
          priority(owner, prefix + "priority"));
    } catch (IllegalArgumentException malformed) {
      throw new BadInput(owner.placeOf(name), String.valueOf(malformed.getMessage()));
    }
  }

  private static void addTiming(Settings owner, String prefix, List<Timing> timings) {
    timings.add(timing(owner, prefix));
    if (new Scheduler(timings).period() > Scheduler.LONGEST_PERIOD) {
      throw new BadInput(
          owner.placeOf(prefix + "schedule"),
          "the schedules must all repeat within " + Scheduler.LONGEST_PERIOD + " quanta");
    }
  }

  private static int priority(Settings owner, String name) {
    return owner.has(name) ? owner.number(name) : 0;
  }
}
