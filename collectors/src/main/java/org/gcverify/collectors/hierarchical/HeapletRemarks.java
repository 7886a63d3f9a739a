package org.gcverify.collectors.hierarchical;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcverify.common.settings.Settings;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Parts;
import org.gcverify.impl.hierarchical.Scheduler;
import org.gcverify.impl.hierarchical.Timing;
import org.gcverify.impl.machine.Narrator;

/** What a reader of a verdict must know of a hierarchical design. */
final class HeapletRemarks {
  private HeapletRemarks() {}

  static List<String> on(Design design) {
    HeapletLayout layout = HeapletLayout.of(design);
    List<String> remarks = new ArrayList<>(List.of(legend(layout)));
    if (!layout.collectsCycles()) {
      remarks.add(
          "Without the cycle collector, garbage cycles across heaplets are never freed, so"
              + " GarbageEventuallyFreed is not claimed.");
    }
    Scheduler scheduler = new Scheduler(layout.running());
    List<String> limits = new ArrayList<>();
    for (int index = 0; index < layout.running().size(); index++) {
      limitOn(nameOf(index, layout), layout.running().get(index), scheduler, layout)
          .ifPresent(limits::add);
    }
    limitOn("the program", layout.mutators(), scheduler, layout).ifPresent(limits::add);
    boolean isTimed = design.settings().isOn("timed");
    if (limits.isEmpty()
        && !isTimed
        && layout.running().stream().anyMatch(timing -> !timing.isSporadic())) {
      limits.add(
          "The schedules rule out no interleaving: each thread has a quantum, and a quantum can"
              + " end after any step.");
    }
    remarks.addAll(limits);
    if (isTimed) {
      Design onClock = HeapletClock.resized(design);
      StringJoiner kept = new StringJoiner(", ");
      for (Settings part : onClock.parts()) {
        int live = part.number("live-objects");
        kept.add(live + " of " + part.number("objects") + " in " + part.text(Parts.NAME));
      }
      remarks.add(
          "On the clock, the objects that the program may keep are %s, and %s in all. %s"
              .formatted(
                  kept,
                  HeapletClock.pace(design.settings()).live(),
                  legend(HeapletLayout.of(onClock))));
    }
    return remarks;
  }

  private static String legend(HeapletLayout layout) {
    StringJoiner legend = new StringJoiner("; ", "Blocks: ", ".");
    int first = 1;
    for (HeapletLayout.Entry heaplet : layout.heaplets()) {
      Stream<String> blocks =
          IntStream.range(first, first + heaplet.objects()).mapToObj(Narrator::nameOf);
      legend.add(
          (heaplet.objects() == 0 ? "none" : blocks.collect(Collectors.joining(", ")))
              + " in "
              + heaplet.name());
      first += heaplet.objects();
    }
    return legend.toString();
  }

  private static Optional<String> limitOn(
      String name, Timing timing, Scheduler scheduler, HeapletLayout layout) {
    if (!scheduler.serves(timing)) {
      return Optional.of("Under these schedules " + name + " never runs.");
    }
    List<String> preemptors =
        scheduler.preemptorsOf(timing).stream().map(index -> nameOf(index, layout)).toList();
    return preemptors.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "By priority, "
                + name
                + " runs only between the cycles of "
                + String.join(" and ", preemptors)
                + ".");
  }

  private static String nameOf(int index, HeapletLayout layout) {
    return index < layout.heaplets().size()
        ? layout.heaplets().get(index).name() + "-gc"
        : "cycle-collector";
  }
}
