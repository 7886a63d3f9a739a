package org.gcverify.collectors.hierarchical;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcverify.collectors.Remedies;
import org.gcverify.collectors.Remedies.Change;
import org.gcverify.common.result.Timings;
import org.gcverify.conformance.design.Design;
import org.gcverify.impl.hierarchical.Timing;
import org.gcverify.timing.tasks.TaskSet;

/** The changes that may let the tasks of some heaplets meet their deadlines, the nearest first. */
final class HeapletRemedies {
  private static final int LONGEST_SCHEDULE = 64;

  private HeapletRemedies() {}

  static Stream<Change> of(Design design) {
    HeapletLayout layout = HeapletLayout.of(design);
    TaskSet tasks = TaskSet.of(design.tasks());
    List<Change> changes = new ArrayList<>();
    for (int index = 0; index < layout.running().size(); index++) {
      boolean isHeaplets = index < layout.heaplets().size();
      String prefix =
          isHeaplets ? "heaplet." + layout.heaplets().get(index).name() + "." : "cycle-";
      Timing own = layout.running().get(index);
      if (own.isSporadic() && own.priority() == 0) {
        continue;
      }
      schedulesNear(own)
          .forEach(
              each ->
                  changes.add(new Change(Remedies.SCHEDULE, Map.of(prefix + "schedule", each))));
      tasks.all().stream()
          .flatMap(task -> Stream.of(task.priority() - 1, task.priority() + 1))
          .sorted(Comparator.comparing(priority -> Math.abs(priority - own.priority())))
          .forEach(
              each ->
                  changes.add(new Change(Remedies.PRIORITY, Map.of(prefix + "priority", each))));
    }
    // With more room, a collector that gets the quanta that it needs takes fewer.
    for (int factor : List.of(2, 4, 8)) {
      for (HeapletLayout.Entry heaplet : layout.heaplets()) {
        String size = Remedies.roundedUp(factor * heaplet.load().heap());
        changes.add(new Change(Remedies.HEAP, Map.of("heaplet." + heaplet.name() + ".heap", size)));
      }
    }
    return Stream.concat(changes.stream(), Remedies.shorter(design, "quantum"));
  }

  /** Each has its quanta evenly spread, in a period of the same length or of twice that. */
  private static Stream<String> schedulesNear(Timing own) {
    String given = own.isSporadic() ? "R".repeat(Timetable.QUANTA / 2) : own.schedule();
    double share = shareOf(given);
    return Stream.concat(
            IntStream.rangeClosed(1, given.length())
                .mapToObj(count -> spread(count, given.length())),
            Stream.of(spread(1, Math.min(LONGEST_SCHEDULE, 2 * given.length()))))
        .sorted(Comparator.comparing(each -> Math.abs(shareOf(each) - share)));
  }

  private static double shareOf(String schedule) {
    return (double) schedule.replace("-", "").length() / schedule.length();
  }

  private static String spread(int count, int length) {
    return IntStream.range(0, length)
        .mapToObj(quantum -> quantum * count % length < count ? "R" : "-")
        .collect(Collectors.joining());
  }

  /** Those of the heaplets that are too small. */
  static Map<String, Double> heaps(Timings timings) {
    Map<String, Double> sizes = new LinkedHashMap<>();
    for (Timings.Row row : timings.rowsOf("heaplets")) {
      double heap = row.valueOf("heap").orElseThrow();
      row.valueOf("heapSize")
          .filter(needed -> needed > heap)
          .ifPresent(needed -> sizes.put("heaplet." + row.name() + ".heap", needed));
    }
    return sizes;
  }
}
