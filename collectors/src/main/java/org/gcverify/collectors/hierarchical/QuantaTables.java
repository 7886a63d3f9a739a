package org.gcverify.collectors.hierarchical;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gcverify.common.input.Dimension;
import org.gcverify.common.result.Timings;
import org.gcverify.common.settings.Settings;
import org.gcverify.impl.hierarchical.Timing;
import org.gcverify.timing.Assessment;

/** What a timetable leaves each priority, where it collides, and the cheapest that would do. */
record QuantaTables(
    HeapletBounds bounds, Timetable timetable, Settings settings, Assessment assessment) {
  private static final double ROUNDING = 1e-9;

  /** Section 4.2: a thread waits for the collectors of its own priority and above. */
  void addLevels(double blocked) {
    double quanta = settings.quantity("window") / bounds.quantum();
    List<Timings.Row> rows = new ArrayList<>();
    Set<Integer> priorities = new TreeSet<>(Comparator.reverseOrder());
    for (int index = 0; index < timetable.collectors().size(); index++) {
      if (!timetable.isOpen(index)) {
        priorities.add(timetable.collectors().get(index).priority());
      }
    }
    for (int priority : priorities) {
      Timetable.Turns turns = timetable.leftAt(priority);
      double least = turns.utilization(quanta);
      double mean = (double) turns.quanta().length / timetable.period();
      rows.add(
          new Timings.Row(
              priority == 0 ? "any priority" : "priority up to " + priority,
              List.of(
                  new Timings.Amount(
                      "minUtilization", "minimum utilization", Dimension.SHARE, least),
                  new Timings.Amount("meanUtilization", "in the long run", Dimension.SHARE, mean)),
              Map.of()));
    }
    assessment.table("levels", "What a thread gets", rows);
    double left = Math.max(0, timetable.ofProgram().utilization(quanta) - blocked);
    assessment.judgedAt(
        Assessment.UTILIZATION_HOLDS,
        Dimension.SHARE.show(left) + " of " + Dimension.TIME.show(settings.quantity("window")));
    assessment.bound("utilization", "utilization at mutator-priority", Dimension.SHARE, left);
    if (settings.has("utilization")) {
      assessment.require(
          Assessment.UTILIZATION_HOLDS,
          left >= settings.quantity("utilization") - ROUNDING,
          () ->
              "The schedules leave the program "
                  + Dimension.SHARE.show(left)
                  + " of its worst window.");
    }
  }

  void addCollisions() {
    List<Timings.Row> rows = new ArrayList<>();
    for (int one = 0; one < timetable.collectors().size(); one++) {
      for (int other = one + 1; other < timetable.collectors().size(); other++) {
        double both = (double) timetable.collisions(one, other);
        if (both > 0) {
          rows.add(
              quantaRow(
                  nameOf(one) + " and " + nameOf(other), "quanta in a period", both, Map.of()));
        }
      }
    }
    assessment.table("collisions", "Collectors whose quanta collide", rows);
  }

  /** With the collectors above the program. The cycle collector stays as it is. */
  void addCheapest(List<Timing> collectors, Timing program) {
    List<Timing> open = new ArrayList<>(collectors);
    IntStream.range(0, bounds.heaplets().size())
        .forEach(index -> open.set(index, new Timing("", 0)));
    Optional<Timetable> found =
        SchedulePlanner.complete(bounds, new Timetable(open, program, false));
    if (found.isEmpty()) {
      assessment.note("No schedules were found that keep up in heaplets of these sizes.");
      return;
    }
    Timetable cheapest = found.get();
    List<Timings.Row> rows = new ArrayList<>();
    for (int index = 0; index < bounds.heaplets().size(); index++) {
      Map<String, String> words = Map.of("schedule", cheapest.collectors().get(index).schedule());
      rows.add(quantaRow(nameOf(index), "quanta", cheapest.served(index), words));
    }
    assessment.table(
        "cheapest",
        "The cheapest schedules that keep up, of " + cheapest.period() + " quanta",
        rows);
  }

  private static Timings.Row quantaRow(
      String name, String label, double quanta, Map<String, String> words) {
    return new Timings.Row(
        name, List.of(new Timings.Amount("quanta", label, Dimension.NUMBER, quanta)), words);
  }

  private String nameOf(int collector) {
    return collector < bounds.heaplets().size()
        ? bounds.heaplets().get(collector).name()
        : "the cycle collector";
  }
}
