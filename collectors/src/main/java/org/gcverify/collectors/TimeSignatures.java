package org.gcverify.collectors;

import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Dimension;
import org.gcverify.common.result.Property;
import org.gcverify.common.settings.Setting;
import org.gcverify.common.settings.Settings;
import org.gcverify.common.tla.Value;
import org.gcverify.impl.beats.Signature;
import org.gcverify.impl.beats.TickWindow;

/** The time signature of a design (Bacon 4.1.1), by which its utilization is judged. */
public final class TimeSignatures {
  public static final Property UTILIZATION_HOLDS =
      Property.invariant("UtilizationHolds", "The mutator gets its share of every sliding window.");

  private static final int LONGEST_WINDOW = 64;

  private TimeSignatures() {}

  public static Setting[] settings() {
    return new Setting[] {
      Setting.number(
          "beats", 5, 2, LONGEST_WINDOW, "beats in a measure, the window of the utilization"),
      Setting.number(
          "collector-beats",
          2,
          1,
          LONGEST_WINDOW - 1,
          "beats of a measure that the collector may have"),
      Setting.number("beat-ticks", 2, 1, 8, "ticks in a beat")
    };
  }

  public static Signature of(Settings given) {
    boolean hasNursery = given.has("control");
    return new Signature(
        given.number("beats"),
        given.number("collector-beats"),
        given.number("beat-ticks"),
        hasNursery ? given.number("nursery-beats") : 1,
        hasNursery ? given.number("smallest-nursery") : 1);
  }

  /** As the specs have it. */
  public static Value valueOf(TickWindow window) {
    return Value.sequence(window.length(), tick -> Value.of(window.counts(tick - 1)));
  }

  static void validate(Settings given) {
    if (given.number("collector-beats") >= given.number("beats")) {
      throw new BadInput(
          given.placeOfAny("collector-beats", "beats"), "collector-beats must be less than beats");
    }
    if (given.number("beats") * given.number("beat-ticks") > LONGEST_WINDOW) {
      throw new BadInput(
          given.placeOfAny("beats", "beat-ticks"),
          "a measure has at most " + LONGEST_WINDOW + " ticks");
    }
    if (given.has("control") && given.number("smallest-nursery") > given.number("beat-ticks")) {
      throw new BadInput(
          given.placeOfAny("smallest-nursery", "beat-ticks"),
          "smallest-nursery must be at most beat-ticks");
    }
  }

  /** The share that is left to a program that is awake in so many beats of a measure. */
  public static String utilizationOf(Settings given, int waking) {
    int beats = given.number("beats");
    return Dimension.SHARE.show((double) (waking - given.number("collector-beats")) / beats)
        + " of "
        + beats
        + " beats";
  }
}
