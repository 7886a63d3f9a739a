package org.gcverify.logs;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** An id that is an unsigned address, with the size of what lies there. */
record Address(long start, long size) {
  private static final int LONGEST = 24;

  /** Null if it is no address. */
  static @Nullable Long parse(Object id) {
    if (id instanceof Long number) {
      return number;
    }
    String text = id instanceof BigDecimal number ? number.toPlainString() : id.toString();
    boolean isHex = text.regionMatches(true, 0, "0x", 0, 2);
    try {
      if (text.length() > LONGEST) {
        return null;
      }
      return text.equals("(nil)")
          ? 0
          : Long.parseUnsignedLong(text, isHex ? 2 : 0, text.length(), isHex ? 16 : 10);
    } catch (NumberFormatException other) {
      return null;
    }
  }

  boolean contains(long address) {
    return Long.compareUnsigned(address - start, size) < 0;
  }

  long last() {
    return start + size - 1;
  }

  @Override
  public String toString() {
    return "0x" + Long.toHexString(start);
  }
}
