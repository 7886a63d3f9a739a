package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  private static final Path RESOURCES = Path.of("src/test/resources");

  @TempDir Path folder;

  @Test
  void aCounterexampleIsATableInTheCollectorsWords() throws IOException {
    Path trace = folder.resolve("new folder/t.json");

    Run run = Run.of("explore ../examples/lazy-stacks.toml --trace", trace);

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.out()).startsWith(Files.readString(RESOURCES.resolve("lazy-stacks.txt")));
    assertThat(Run.of("replay", trace).exit()).isEqualTo(1);
  }

  @Test
  void aTraceOfFormatVersion1StillReplays() {
    JsonNode json = Run.of("replay --json", RESOURCES.resolve("trace-v1.itf.json")).json();

    assertThat(json.path("verdict").asText()).isEqualTo("violated");
    assertThat(json.path("property").asText()).isEqualTo("NoLiveFreed");
    assertThat(json.path("trace")).hasSize(9);
  }

  @Test
  void aTreadmillsTraceFromBeforeTheFinalSnapshotStillReplays() throws IOException {
    Path trace = folder.resolve("t.json");
    Run.of("explore treadmill --set final-snapshot=off --trace", trace);
    JsonNode saved = new ObjectMapper().readTree(trace.toFile());
    ((ObjectNode) saved.at("/#meta/settings")).remove("final-snapshot");
    saved.path("states").forEach(state -> ((ObjectNode) state).remove("rescanned"));

    assertThat(Run.of("replay", Files.writeString(trace, saved.toString())).out())
        .contains("violated: RescansOnce");
    assertThat(Run.of("replay", RESOURCES.resolve("treadmill-v1.itf.json")).out())
        .contains("violated: NoLiveFreed");
  }

  @Test
  void aRunOnTheClockReplaysThereThoughTheModelOfTimeHasItsProperty() {
    Path trace = folder.resolve("t.json");
    Run.of(
        "explore metronome --set timed=on --set slots=1 --set heap-objects=1 --property"
            + " UtilizationHolds --trace",
        trace);

    assertThat(Run.of("replay", trace).out()).contains("violated: UtilizationHolds", "waits");
  }

  @Test
  void anEndlessCounterexampleReplays() {
    Path trace = folder.resolve("loop.json");
    Run check =
        Run.of(
            "check mark-sweep --set barrier=steele --set root-scan=rescan --set allocate=white"
                + " --set slots=1 --property cycleterminates --trace",
            trace);

    Run replay = Run.of("replay", trace);

    assertThat(check.exit()).isEqualTo(1);
    assertThat(replay.exit()).isEqualTo(1);
    assertThat(replay.out()).contains("violated: CycleTerminates", "repeat for ever");
  }

  @Test
  void aTraceThatDoesNotShowWhatItClaimsIsNoPass() throws IOException {
    String text =
        Files.readString(RESOURCES.resolve("trace-v1.itf.json"))
            .replace("NoLiveFreed", "NoFreeTouched");

    assertThat(Run.of("replay", Files.writeString(folder.resolve("t.json"), text)).exit())
        .isEqualTo(3);
  }

  @Test
  void jsonHasTheKeysOfTheContract() {
    JsonNode explored = Run.of("explore mark-sweep --json --set slots=1").json();
    JsonNode conformed = Run.of("conform mark-sweep --json --set slots=1").json();

    assertThat(explored.path("verdict").asText()).isEqualTo("holds");
    assertThat(explored.at("/settings/slots").intValue()).isEqualTo(1);
    assertThat(explored.path("transitions").asLong()).isPositive();
    assertThat(conformed.path("distinctStates")).isEqualTo(explored.path("distinctStates"));
    assertThat(conformed.path("edgesReplayed").asLong())
        .isPositive()
        .isEqualTo(conformed.path("edges").asLong());
  }

  @Test
  void aSurveyExitsWith0WhenEveryCombinationHasAVerdict() {
    Run run = Run.of("explore mark-sweep --vary allocate,objects=1..2 --json");

    assertThat(run.exit()).isZero();
    assertThat(run.json().path("results").valueStream().map(each -> each.path("verdict").asText()))
        .containsExactly("holds", "holds", "violated", "violated");
  }

  @ParameterizedTest
  @ValueSource(strings = {"explore", "check", "conform", "explore --vary allocate"})
  void aTimeoutExitsWith3(String command) {
    Run run = Run.of(command + " mark-sweep --set objects=12 --timeout 300ms --json");

    assertThat(run.exit()).isEqualTo(3);
    assertThat(run.json().path("verdict").asText()).isEqualTo("inconclusive");
  }

  @Test
  void listDescribesEveryCollector() {
    for (JsonNode collector : Run.of("list --json").json().path("collectors")) {
      assertThat(Run.of("list " + collector.path("name").asText()).out())
          .contains("Settings", "Safeguards", "NoLiveFreed");
    }
    assertThat(Run.of("list").out()).contains("mark-sweep");
  }

  @Test
  void withoutAUsableJpfTheCommandSaysHowToGetOne() throws IOException {
    Run missing = Run.of("jpf mark-sweep --jpf", folder);
    Files.createDirectory(folder.resolve("build"));
    for (String file : List.of("jpf.properties", "build/jpf.jar", "build/jpf-classes.jar")) {
      Files.createFile(folder.resolve(file));
    }
    Run broken = Run.of("jpf mark-sweep --jpf", folder);

    assertThat(List.of(missing, broken))
        .allSatisfy(
            run -> {
              assertThat(run.exit()).isEqualTo(3);
              assertThat(run.out()).contains("How-to-install-JPF");
            });
  }

  @Test
  void aTraceOfTheModelOfTimeReplays() {
    Path trace = folder.resolve("burst.json");

    assertThat(Run.of("check syncopation --set syncopation=off --trace", trace).exit())
        .isEqualTo(1);
    assertThat(Run.of("replay", trace).out()).contains("violated: UtilizationHolds");
  }

  @Test
  @Tag("thorough")
  void aProofExportsEachObligation() throws IOException {
    JsonNode json = Run.of("prove insertion --json --export", folder).json();

    assertThat(json.path("verdict").asText()).isEqualTo("holds");
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).hasSize(json.at("/results/0/discharged").asInt());
    }
    assertThat(Run.of("prove --timeout 1ms").exit()).isEqualTo(3);
    Run.of("prove snapshop").assertRefused("did you mean 'Snapshot'?");
  }
}
