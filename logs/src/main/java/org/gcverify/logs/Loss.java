package org.gcverify.logs;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What went wrong, and where.
 *
 * @param remedy null if the log supports none
 */
record Loss(Stamp at, String cause, @Nullable String remedy) {
  List<String> lines() {
    String lost = "Lost: at " + at + ", " + cause + ".";
    return remedy == null ? List.of(lost) : List.of(lost, "Remedy: " + remedy + ".");
  }
}
