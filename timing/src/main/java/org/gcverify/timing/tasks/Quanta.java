package org.gcverify.timing.tasks;

import java.util.List;
import java.util.stream.IntStream;

/** The quanta that collectors take from a task, in a pattern that repeats. */
public final class Quanta {
  public static final Quanta NONE = new Quanta(Long.MAX_VALUE / 4, List.of(List.of()));

  private final long length;
  private final List<List<String>> takers;

  /** The quanta of the pattern that are the task's. */
  private final int[] free;

  /** For each quantum, how many of those come before it. */
  private final int[] freeBefore;

  /**
   * For each quantum of so many picoseconds, the collectors that share it. If there are none, the
   * task may run.
   */
  public Quanta(long length, List<List<String>> takers) {
    this.length = length;
    this.takers = takers;
    this.free = IntStream.range(0, takers.size()).filter(this::isFree).toArray();
    this.freeBefore = new int[takers.size()];
    for (int quantum = 1; quantum < freeBefore.length; quantum++) {
      freeBefore[quantum] = freeBefore[quantum - 1] + (isFree(quantum - 1) ? 1 : 0);
    }
  }

  private boolean isFree(int quantum) {
    return takers.get(Math.floorMod(quantum, takers.size())).isEmpty();
  }

  /** What they leave in the long run. */
  double share() {
    return (double) free.length / takers.size();
  }

  /**
   * The quanta with which a pause begins. No stretch of time has less for the task than one of the
   * same length that begins with one of these.
   */
  int[] worstStarts() {
    int[] starts =
        IntStream.range(0, takers.size()).filter(at -> !isFree(at) && isFree(at - 1)).toArray();
    return starts.length == 0 ? new int[] {0} : starts;
  }

  /** How long it takes from the start of a quantum to get some time. It throws if that is never. */
  long timeFor(int start, long work) {
    long last = freeBefore[start] + (work - 1) / length;
    long quanta =
        Math.multiplyExact(last / free.length, takers.size())
            + free[(int) (last % free.length)]
            - start;
    return Math.addExact(Math.multiplyExact(quanta, length), (work - 1) % length + 1);
  }

  List<String> takersAt(int start, long time) {
    return takers.get((int) ((start + time / length) % takers.size()));
  }

  long restOfQuantum(long time) {
    return length - time % length;
  }
}
