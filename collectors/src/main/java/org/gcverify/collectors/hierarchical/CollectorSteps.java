package org.gcverify.collectors.hierarchical;

import static java.util.Objects.requireNonNull;

import org.gcverify.impl.hierarchical.HeapletCollector;
import org.gcverify.impl.hierarchical.Hierarchy;
import org.gcverify.impl.hierarchical.Tracer;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.tracing.Phase;
import org.gcverify.timing.Application;

/** Takes the steps of a run's collectors, each of which costs what the rates say. */
final class CollectorSteps {
  private final Hierarchy hierarchy;
  private final HeapletBounds bounds;
  private final Timetable timetable;
  private final double objectSize;
  private final long[] cycles;
  private final double[] spent;

  CollectorSteps(
      Hierarchy hierarchy, HeapletBounds bounds, Timetable timetable, double objectSize) {
    this.hierarchy = hierarchy;
    this.bounds = bounds;
    this.timetable = timetable;
    this.objectSize = objectSize;
    this.cycles = new long[bounds.heaplets().size() + 1];
    this.spent = new double[cycles.length];
  }

  /** How many it has finished. */
  long cyclesOf(int collector) {
    return cycles[collector];
  }

  /**
   * The collectors share some time, out of what is left of a quantum. Returns by how much a pass
   * over the stacks outlasts that time.
   */
  double collect(long quantum, double time, double leftOfQuantum) {
    double overrun = 0;
    for (int index = 0; index < timetable.collectors().size(); index++) {
      double share = timetable.share(index, quantum);
      if (share > 0) {
        overrun += work(index, share, time, leftOfQuantum - time);
      }
    }
    return overrun;
  }

  /** A collector has its share of some time. What it spends on a longer step is kept for it. */
  private double work(int index, double share, double time, double mostOverrun) {
    Tracer collector = hierarchy.tracers().get(index);
    double left = spent[index] + share * time;
    // The program is not running, so after the cycle under way and one more there is no garbage.
    for (long enough = cycles[index] + 2; left >= 0 && cycles[index] < enough; ) {
      Action step = requireNonNull(collector.actor().next());
      boolean mayOverrun = collector.phase() == Phase.IDLE && share == 1;
      if (cost(step, collector) > left + (mayOverrun ? mostOverrun : 0)) {
        break;
      }
      left -= cost(step, collector);
      step.run(step.first());
      cycles[index] += collector.phase() == Phase.IDLE ? 1 : 0;
    }
    // A scan of the stacks cannot be paid for in parts, unless peers share each quantum.
    boolean isIdle = collector.phase() == Phase.IDLE;
    boolean isWhole = bounds.speeds().stackScan() <= share * bounds.quantum();
    spent[index] =
        isIdle && isWhole && (share == 1 || time == bounds.quantum()) ? 0 : Math.max(0, left);
    return Math.max(0, -left);
  }

  /** An object's cost takes in the steps on its fields. */
  private double cost(Action step, Tracer collector) {
    HeapletBounds.Speeds speeds = bounds.speeds();
    double rate = collector instanceof HeapletCollector ? speeds.traceRate() : speeds.cycleRate();
    double word = Application.wordOf(objectSize) / rate;
    return switch (step.name()) {
      case "BeginMarking" -> speeds.stackScan();
      case "PickGrey", "PickDescendant", "PickCross" ->
          objectSize / rate - CrossProgram.FIELDS * word;
      case "SkipDescendant", "Uncross", "KeepCross" -> objectSize / rate;
      case "Delete", "AbortDeletion", "FreeRetired", "SweepPast" -> objectSize / speeds.sweepRate();
      default -> word;
    };
  }
}
