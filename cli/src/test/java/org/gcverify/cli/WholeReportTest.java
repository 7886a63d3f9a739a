package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.gcverify.conformance.api.Catalogue;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the exit code of {@code certify} leaves open. {@code -Dreport} names its folder. */
@Tag("report")
@Tag("thorough")
@EnabledIfSystemProperty(named = "report", matches = ".+")
class WholeReportTest {
  private static final List<String> UNNECESSARY =
      List.of("evacuate-before-sweep", "idle-handshake");

  /** The smallest designs that need them have too many states for TLC at the quick level. */
  private static final List<String> BEYOND_TLC =
      List.of("flip-handshake", "init-handshake", "mark-handshake");

  /** Where that is more than NoLiveFreed. */
  private static final Map<String, String> PROVED =
      Map.of(
          "hierarchical", "NoLiveFreed NoFreeTouched",
          "copying", "NoLiveFreed ContentsPreserved",
          "mark-compact", "NoLiveFreed ContentsPreserved");

  static List<String> collectors() {
    return Catalogue.names();
  }

  private static JsonNode resultOf(String name) throws IOException {
    return new ObjectMapper()
        .readTree(new File(System.getProperty("report"), "report.json"))
        .path("results")
        .valueStream()
        .filter(each -> each.path("target").asText().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** The tests of the collectors leave these designs to the report. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "hierarchical --set cycle-collector=off",
        "metronome",
        "syncopation --set control=allocation",
        "treadmill",
        "refcount",
        "copying",
        "mark-compact"
      })
  void theHeapConforms(String design) throws IOException {
    assertThat(resultOf(design.split(" ", 2)[0]).path("evidence"))
        .filteredOn(run -> run.path("command").asText().equals("gcverify conform " + design))
        .anyMatch(run -> !run.has("part"))
        .allMatch(run -> run.path("verdict").asText().equals("holds"));
  }

  @ParameterizedTest
  @MethodSource("collectors")
  void itIsProvedWithNoBlindSpotAndNeedsItsSafeguards(String name) throws IOException {
    JsonNode result = resultOf(name);

    assertThat(result.path("verdict").asText()).isEqualTo("holds");

    assertThat(PROVED.getOrDefault(name, "NoLiveFreed").split(" "))
        .allMatch(each -> result.at("/matrix/" + each + "/prove").asText().equals("proved"));
    assertThat(result.path("evidence").toString())
        .contains("It says: ", "It assumes: ", "Checked within bounds only: ");
    assertThat(result.required("blindSpots"))
        .allMatch(
            spot ->
                spot.path("engine").asText().equals("jpf")
                    || BEYOND_TLC.contains(spot.path("safeguard").asText()));
    assertThat(result.path("necessity"))
        .hasSameSizeAs(Catalogue.all().get(collectors().indexOf(name)).safeguards())
        .allSatisfy(
            each ->
                assertThat(each.path("finding").asText())
                    .isEqualTo(
                        UNNECESSARY.contains(each.path("safeguard").asText())
                            ? "unnecessary"
                            : "necessary"));
  }
}
