package org.gcverify.timing.recording;

import java.util.ArrayList;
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
  private record Gap(double length, double allocated) {}

  private final Recording recording;
  private final List<Gap> gaps = new ArrayList<>();
  private final double rate;

  private Estimates(Recording recording) {
    this.recording = recording;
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
      if (!hidesAPause && later.start() > earlier.end() && later.before() >= earlier.after()) {
        gaps.add(new Gap(later.start() - earlier.end(), later.before() - earlier.after()));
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
    for (Gap gap : gaps) {
      lead = Math.max(0, lead + gap.allocated() / rate - gap.length());
      most = Math.max(most, lead);
    }
    return estimate(
        "burst",
        Dimension.TIME,
        gaps.size() < 3 ? 0 : most,
        "the furthest that those gaps ran ahead of the rate; a burst within one is not seen",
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
    // A full collection of G1 shows one moment, so it stands only for the young ones that it
    // follows.
    double most = 0;
    double young = 0;
    for (Recording.Freeing each : recording.freeings) {
      if (each.scope() == Recording.Scope.WHOLE) {
        boolean isConcurrent = !recording.collector.equals("G1") && rate > 0;
        most =
            Math.max(
                most,
                each.after()
                    - (isConcurrent
                        ? Math.min(each.after() / 2, rate * (each.end() - each.begun()))
                        : 0));
        young = 0;
      } else if (each.scope() == Recording.Scope.YOUNG) {
        young = Math.max(young, each.after());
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
