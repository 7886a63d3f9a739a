package org.gcverify.cli.certify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.gcverify.cli.design.Targets;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.explore.Witnesses;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredTest {
  private static <T> T readBack(T result, Class<T> type) throws IOException {
    return Stored.JSON.readValue(Stored.text(result), type);
  }

  @ParameterizedTest
  @ValueSource(strings = {"paced", "../examples/two-heap.toml"})
  @Tag("thorough")
  void timingsAreKeptWhole(String target) throws IOException {
    Design design = Targets.resolve(target);
    Outcome outcome = design.collector().timing(design, Limits.none(1));

    assertThat(outcome.timings().orElseThrow().plots()).isNotEmpty();
    assertThat(readBack(outcome, Outcome.class)).usingRecursiveComparison().isEqualTo(outcome);
  }

  @Test
  void witnessesAreKeptWhole() throws IOException {
    Witnesses witnesses =
        Witnesses.search(
            Targets.resolve("hierarchical").with("cycle-collector", "off"), Limits.none(1));

    assertThat(witnesses.runs()).isNotEmpty();
    assertThat(readBack(witnesses, Witnesses.class)).isEqualTo(witnesses);
  }
}
