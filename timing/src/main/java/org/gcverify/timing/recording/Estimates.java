package org.gcverify.timing.recording;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.gcverify.common.input.Dimension;

/** The figures of an application that follow from its recording. */
public final class Estimates {
  /** A timestamp of a log has no more. */
  private static final double TICK = 1e-3;

  private static final String UNSEEN =
      "; a peak between collections, or after the last, is not seen";

  /**
   * The value for one setting.
   *
   * @param value absent if the recording does not give it
   * @param method how it was found, or why not
   */
  public record Estimate(String setting, Dimension unit, OptionalDouble value, String method) {}

  /** A time in which nothing was freed, so that the heap's growth is what was allocated. */
  private record Gap(double length, double allocated) {
    double rate() {
      return allocated / length;
    }
  }

  private final Recording recording;
  private final List<Gap> gaps = new ArrayList<>();
  private final double rate;

  /** For each freeing, the lower rate of the gaps on its two sides. */
  private final double[] rateAround;

  private Estimates(Recording recording) {
    this.recording = recording;
    this.rateAround = new double[recording.freeings.size()];
    Arrays.fill(rateAround, Double.POSITIVE_INFINITY);
    int pause = 0;
    for (int next = 1; next < recording.freeings.size(); next++) {
      Recording.Freeing earlier = recording.freeings.get(next - 1);
      Recording.Freeing later = recording.freeings.get(next);
      while (pause < recording.pauses.size()
          && recording.pauses.get(pause).start() < earlier.end() + TICK) {
        pause++;
      }
      // A pause of G1's concurrent cycle can free memory that JFR does not tell of.
      boolean hidesAPause =
          recording.collector.equals("G1")
              && pause < recording.pauses.size()
              && recording.pauses.get(pause).start() < later.start() - TICK;
      boolean hidesACollection =
          later.start() > earlier.end()
              && !recording.holes.subSet(earlier.end(), later.start()).isEmpty();
      if (!hidesAPause
          && !hidesACollection
          && later.start() > earlier.end()
          && later.before() >= earlier.after()) {
        Gap gap = new Gap(later.start() - earlier.end(), later.before() - earlier.after());
        gaps.add(gap);
        rateAround[next - 1] = Math.min(rateAround[next - 1], gap.rate());
        rateAround[next] = gap.rate();
      }
    }
    this.rate =
        gaps.stream().mapToDouble(Gap::allocated).sum()
            / gaps.stream().mapToDouble(Gap::length).sum();
  }

  public static List<Estimate> of(Recording recording) {
    Estimates all = new Estimates(recording);
    return List.of(all.allocationRate(), all.burst(), all.liveMemory(), all.survival());
  }

  /** Not a number if the recording does not give it. */
  static double rateOf(Recording recording) {
    return new Estimates(recording).rate;
  }

  private Estimate allocationRate() {
    return estimate(
        "allocation-rate",
        Dimension.RATE,
        rate,
        "the heap's growth in the " + gaps.size() + " gaps between collections, over their time",
        "it takes two collections with growth between them");
  }

  private Estimate burst() {
    double lead = 0;
    double most = 0;
    List<Gap> all = new ArrayList<>(gaps);
    Recording.Usage atExit = recording.atExit;
    if (atExit != null && !gaps.isEmpty()) {
      // Only here, since a JVM that idles before it exits must not lower the rate.
      Recording.Freeing last = recording.freeings.get(recording.freeings.size() - 1);
      all.add(new Gap(Math.max(0, atExit.time() - last.end()), atExit.used() - last.after()));
    }
    for (Gap gap : all) {
      lead = Math.max(0, lead + gap.allocated() / rate - gap.length());
      most = Math.max(most, lead);
    }
    return estimate(
        "burst",
        Dimension.TIME,
        most,
        "the furthest that those gaps"
            + (all.size() > gaps.size() ? ", and the last one up to the exit," : "")
            + " ran ahead of the rate; a burst within one is not seen",
        "it takes more collections");
  }

  private Estimate liveMemory() {
    if (recording.mostMarked > 0) {
      return estimate(
          "live-memory",
          Dimension.SIZE,
          recording.mostMarked,
          "the most that a marking found live" + UNSEEN,
          "");
    }
    // A full collection of G1 shows one moment: what it frees may have been live before it.
    double most = 0;
    double young = 0;
    int pause = 0;
    for (int index = 0; index < recording.freeings.size(); index++) {
      Recording.Freeing each = recording.freeings.get(index);
      double running = each.end() - each.begun();
      for (;
          pause < recording.pauses.size() && recording.pauses.get(pause).start() < each.end();
          pause++) {
        Recording.Pause stop = recording.pauses.get(pause);
        running -= stop.start() + stop.length() > each.begun() ? stop.length() : 0;
      }
      if (each.scope() == Recording.Scope.YOUNG) {
        young = Math.max(young, each.after());
      } else if (each.scope() != Recording.Scope.PART) {
        most = Math.max(most, each.after() - allocatedDuring(index, running));
      }
    }
    return estimate(
        "live-memory",
        Dimension.SIZE,
        Math.max(most, young),
        young > most
            ? "the most in use after a young collection; with old garbage in it, that is too much"
                + UNSEEN
            : "the most in use after a whole collection, less what was allocated during it; with"
                + " the garbage that it left, that is somewhat too much"
                + UNSEEN,
        "no collection ended");
  }

  /**
   * What is taken to have been allocated during a collection. Too much would hide live memory, so
   * it is nothing where the program may have stood still.
   */
  private double allocatedDuring(int index, double running) {
    Recording.Freeing freeing = recording.freeings.get(index);
    boolean ranFreely =
        !recording.collector.equals("G1")
            && freeing.scope() == Recording.Scope.WHOLE
            && !recording.hasStalled;
    return ranFreely && rate > 0 && running > 0
        ? Math.min(freeing.after() / 2, Math.min(rate, rateAround[index]) * running)
        : 0;
  }

  private Estimate survival() {
    double share =
        recording.evacuated > 0
            ? Math.min(1, Math.max(recording.survived / recording.evacuated, 1e-4))
            : 0;
    return estimate(
        "survival",
        Dimension.SHARE,
        share,
        "what young collections copied, over what they collected; an object counts each time",
        recording.collector.equals("G1")
            ? "no young collection has its details; log with -Xlog:gc*"
            : recording.collector + " has no nursery");
  }

  private static Estimate estimate(
      String setting, Dimension unit, double value, String method, String whyNot) {
    boolean isKnown = Double.isFinite(value) && value > 1e-9;
    return new Estimate(
        setting,
        unit,
        isKnown ? OptionalDouble.of(value) : OptionalDouble.empty(),
        isKnown ? method : whyNot);
  }
}
