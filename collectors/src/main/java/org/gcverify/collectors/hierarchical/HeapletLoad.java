package org.gcverify.collectors.hierarchical;

import java.util.List;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Dimension;
import org.gcverify.common.input.Spelling;
import org.gcverify.common.settings.Setting;
import org.gcverify.common.settings.Settings;
import org.gcverify.conformance.design.Parts;
import org.gcverify.timing.Application;
import org.gcverify.timing.tasks.TaskSet;

/**
 * One heaplet's figures, in bytes and seconds.
 *
 * @param parent an index into the list of heaplets, or -1 for the root
 * @param allocationRate apart from the tasks
 * @param cross its objects that have a cross-reference
 * @param tasks those that allocate in it
 */
public record HeapletLoad(
    String name,
    int parent,
    double heap,
    double live,
    double allocationRate,
    double cross,
    double fragmentation,
    double survival,
    TaskSet tasks) {
  public static final List<Setting> SETTINGS =
      List.of(
          Application.positive("heap", Dimension.SIZE, "16MB", "its size"),
          Application.quantity(
              "live-memory", Dimension.SIZE, "4MB", "the most of it that the program can reach"),
          Application.quantity(
              "allocation-rate", Dimension.RATE, "4MB/s", "allocation in the program's own time"),
          Application.quantity(
              "cross-memory", Dimension.SIZE, "0B", "its objects on the cross set, dead or alive"),
          Application.quantity(
              "fragmentation", Dimension.SHARE, "0%", "the room that is wasted beside its objects"),
          Application.quantity(
              "survival",
              Dimension.SHARE,
              "10%",
              "how many new objects replace old ones, in runs"));

  boolean isEmpty() {
    return live == 0 && rate() == 0 && cross == 0;
  }

  double rate() {
    return allocationRate + tasks.allocationRate();
  }

  /** The most in some time, if the program apart from its tasks can be a burst ahead. */
  double allocatedIn(double time, double burst) {
    return rate() == 0 ? 0 : rate() * time + allocationRate * burst + tasks.lead();
  }

  String quoted() {
    return BadInput.quote(name);
  }

  static HeapletLoad of(Settings part, int parent, TaskSet all) {
    String name = part.text(Parts.NAME);
    return new HeapletLoad(
        name,
        parent,
        part.quantity("heap"),
        part.quantity("live-memory"),
        all.otherRate(part),
        part.quantity("cross-memory"),
        part.quantity("fragmentation"),
        part.quantity("survival"),
        all.that(task -> Spelling.fold(task.heaplet()).equals(Spelling.fold(name))));
  }
}
