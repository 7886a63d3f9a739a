package org.gcverify.common.result;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What an engine's runs say nothing of: a necessary safeguard that they would pass without, or an
 * action that they never take.
 *
 * @param engine its command, or "refinement"
 */
public record BlindSpot(String engine, Kind kind, String name) {
  /** What the name is of. */
  public enum Kind {
    SAFEGUARD,
    ACTION
  }

  /** Such as "would pass without hold-count; never takes Uncross". */
  public static String inWords(List<BlindSpot> spots) {
    return Stream.of(Kind.values())
        .filter(kind -> spots.stream().anyMatch(spot -> spot.kind() == kind))
        .map(
            kind ->
                spots.stream()
                    .filter(spot -> spot.kind() == kind)
                    .map(BlindSpot::name)
                    .collect(
                        Collectors.joining(
                            ", ",
                            kind == Kind.SAFEGUARD ? "would pass without " : "never takes ",
                            "")))
        .collect(Collectors.joining("; "));
  }
}
