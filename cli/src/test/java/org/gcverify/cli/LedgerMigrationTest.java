package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Traces that were saved before the scheduler had a ledger of its own. */
class LedgerMigrationTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "metronome --set time-based=off --property UtilizationHolds",
        "syncopation --set sliding-window=off --property UtilizationHolds",
        "syncopation --set timed=on --set slots=1 --set heap-objects=1 --property NeverOutOfMemory"
      })
  void aTraceWithoutTheLedgerReplays(String design, @TempDir Path folder) throws IOException {
    Path file = folder.resolve("trace.json");
    Run.of("explore " + design + " --trace", file);
    JsonNode trace = new ObjectMapper().readTree(file.toFile());
    trace
        .path("states")
        .forEach(state -> assertThat(((ObjectNode) state).remove("ledger")).isNotNull());
    ((ArrayNode) trace.path("vars")).removeIf(name -> name.asText().equals("ledger"));
    Files.writeString(file, trace.toString());

    assertThat(Run.of("replay", file).out()).contains("violated: ", "The Java took the trace's");
  }
}
