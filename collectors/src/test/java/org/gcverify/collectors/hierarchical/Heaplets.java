package org.gcverify.collectors.hierarchical;

import java.util.List;
import org.gcverify.impl.hierarchical.Timing;
import org.gcverify.timing.tasks.TaskSet;

/** Heaplets without tasks or fragmentation. */
final class Heaplets {
  private Heaplets() {}

  static HeapletLoad load(
      String name, int parent, double heap, double live, double rate, double cross) {
    return new HeapletLoad(name, parent, heap, live, rate, cross, 0, 0.1, TaskSet.NONE);
  }

  static Timetable timetable(List<Timing> collectors, Timing program) {
    return new Timetable(collectors, program, false);
  }
}
