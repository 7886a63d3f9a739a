package org.gcverify.cli.certify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.gcverify.cli.design.Targets;
import org.gcverify.cli.output.Digests;
import org.gcverify.cli.plan.Inputs;
import org.gcverify.cli.plan.Level;
import org.gcverify.cli.plan.Shard;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Verdict;
import org.gcverify.conformance.design.Design;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GuardsTest {
  private static final Design DESIGN = Targets.resolve("mark-sweep");
  private static final Inputs INPUTS = Inputs.of(List.of(DESIGN), null);

  @TempDir Path folder;

  @Test
  void shardsOfOtherClassesAreNotMerged() throws IOException {
    SortedMap<String, String> classes = new TreeMap<>(INPUTS.classes());
    classes.put(classes.firstKey(), Digests.of("changed"));
    Work work =
        new Work(
            List.of(new Request("mark-sweep", DESIGN, DESIGN.claims())),
            Level.QUICK,
            new Inputs(INPUTS.build(), INPUTS.specs(), classes, INPUTS.tlc()),
            Shard.WHOLE,
            0,
            List.of(),
            List.of());
    Path file = Files.writeString(folder.resolve(ShardFiles.NAME), ShardFiles.text(work));

    assertThatThrownBy(() -> ShardFiles.merge(List.of(file)))
        .hasMessageContaining("other specs or classes");
  }

  /** Only the first may be left out of a verdict. */
  @Test
  void aSearchThatOutgrowsItsLevelIsToldFromOneThatRunsOutOfTime() {
    assertThat(Engines.outgrew(exploreUpTo(500, Limits.none(1)), 500)).isTrue();

    Outcome late = exploreUpTo(500, new Limits(Instant.EPOCH, 1, null, line -> {}));
    assertThat(late.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
    assertThat(Engines.outgrew(late, 500)).isFalse();
  }

  private Outcome exploreUpTo(int states, Limits limits) {
    return new Engines(new Ledger(folder, INPUTS, false), limits, 1, null)
        .exploreReduced(DESIGN, List.of(Property.NO_LIVE_FREED), states)
        .outcome();
  }
}
