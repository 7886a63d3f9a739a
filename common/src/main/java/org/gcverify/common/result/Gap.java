package org.gcverify.common.result;

import java.util.Map;
import java.util.stream.Collectors;

/**
 * A situation that a search never reached.
 *
 * @param closedBy the settings with which it is reached; empty if none were found
 */
public record Gap(String name, String words, Map<String, Object> closedBy) {
  /** The words, with those settings. */
  public String sentence() {
    return words
        + (closedBy.isEmpty()
            ? ""
            : closedBy.entrySet().stream()
                .map(each -> each.getKey() + "=" + each.getValue())
                .collect(Collectors.joining(" ", " (needs ", ")")));
  }
}
