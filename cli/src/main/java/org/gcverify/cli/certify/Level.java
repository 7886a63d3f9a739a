package org.gcverify.cli.certify;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.input.Place;
import org.gcverify.conformance.input.Spelling;

/**
 * How much {@code certify} attempts. Sizes are counted in the Java's states, so they are the same
 * on any machine.
 */
public enum Level {
  QUICK(20_000, 10_000, 20_000, 2_500_000, 8),
  DEEP(Integer.MAX_VALUE, Integer.MAX_VALUE, 1_000_000, 50_000_000, 2);

  /** Past this, TLC searches smaller designs instead. */
  final int mostForTlc;

  /** The same for liveness and the properties of history, which take it ten times as long. */
  private final int mostForSlowProperties;

  /**
   * Past this, no larger bounds are explored. One more object or thread multiplies the states by up
   * to some hundred.
   */
  final int mostToEnlarge;

  /** Where a search of larger bounds gives up. */
  final int mostOfLarger;

  final int mostJobsAtOnce;

  Level(
      int mostForTlc,
      int mostForSlowProperties,
      int mostToEnlarge,
      int mostOfLarger,
      int mostJobsAtOnce) {
    this.mostForTlc = mostForTlc;
    this.mostForSlowProperties = mostForSlowProperties;
    this.mostToEnlarge = mostToEnlarge;
    this.mostOfLarger = mostOfLarger;
    this.mostJobsAtOnce = mostJobsAtOnce;
  }

  /** Past this, TLC checks a property on smaller designs instead. */
  int mostForTlc(Design design, Property property) {
    return design.collector().isSlowInTlc(property) ? mostForSlowProperties : mostForTlc;
  }

  public static Level named(String name) {
    List<String> names = Stream.of(values()).map(Level::toString).toList();
    return values()[names.indexOf(Spelling.require(Place.of("--level"), "level", name, names))];
  }

  /** The bounds of this level, for a reader of the report. */
  public String bounds() {
    String tlc =
        this == DEEP
            ? "TLC searches each design at its own bounds."
            : String.format(
                Locale.ROOT,
                "TLC searches smaller bounds for a design of more than %,d states, and for liveness"
                    + " and history past %,d.",
                mostForTlc,
                mostForSlowProperties);
    return String.format(
        Locale.ROOT,
        "Level %s: the explorer searches each design at its own bounds. If those give at most %,d"
            + " states, it also tries larger bounds, up to %,d states. %s",
        this,
        mostToEnlarge,
        mostOfLarger,
        tlc);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
