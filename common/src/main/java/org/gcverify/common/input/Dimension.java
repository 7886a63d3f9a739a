package org.gcverify.common.input;

import java.math.BigDecimal;
import java.math.MathContext;
import org.gcverify.annotations.PublicApi;

/** What a quantity measures. Values are in bytes and seconds. */
@PublicApi
public enum Dimension {
  /** An amount of memory, in bytes. */
  SIZE("a size such as 64MB or 2 GiB"),
  /** Bytes a second. */
  RATE("a rate such as 20MB/s"),
  /** A duration, in seconds. */
  TIME("a time such as 10ms or 500us"),
  /** A fraction from 0 to 1. */
  SHARE("a share such as 70% or 0.7"),
  /** A count, which has no unit. */
  NUMBER("a whole number");

  private final String example;

  Dimension(String example) {
    this.example = example;
  }

  /** What a message asks a user to write. */
  public String example() {
    return example;
  }

  /** A value for people, to five digits. */
  public String show(double value) {
    return switch (this) {
      case SIZE -> scaled(value, 1, " B", " kB", " MB", " GB", " TB");
      case RATE -> SIZE.show(value) + "/s";
      case TIME -> value == 0 ? "0 s" : scaled(value, 1e-9, " ns", " us", " ms", " s");
      case SHARE -> digits(100 * value) + "%";
      case NUMBER -> digits(value);
    };
  }

  /** The same, as it is typed in an option. */
  public String typed(double value) {
    return show(value).replace(" ", "");
  }

  private static String scaled(double value, double smallest, String... units) {
    double rest = Double.parseDouble(digits(value / smallest));
    int unit = 0;
    for (; rest >= 1000 && unit + 1 < units.length; unit++) {
      rest /= 1000;
    }
    return digits(rest) + units[unit];
  }

  private static String digits(double value) {
    return new BigDecimal(value, new MathContext(5)).stripTrailingZeros().toPlainString();
  }
}
