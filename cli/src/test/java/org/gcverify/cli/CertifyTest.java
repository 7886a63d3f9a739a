package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.gcverify.cli.output.Digests;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("thorough")
class CertifyTest {
  @TempDir Path folder;

  @Test
  void aSoundDesignGetsTheWholeChain() throws IOException {
    Run run =
        Run.of("certify ../examples/snapshot.toml --set slots=1 --json --jpf none --out", folder);

    JsonNode result = run.json().at("/results/0");
    assertThat(run.exit()).isZero();
    assertThat(result.path("omissions").toString()).contains("Java PathFinder: not run");
    assertThat(result.path("evidence").findValuesAsText("engine"))
        .contains("explore", "check", "conform", "prove");
    assertThat(result.at("/evidence/0/unexercised")).isNotEmpty();
    assertThat(result.path("unexercised")).isEmpty();
    assertThat(result.path("blindSpots")).isEmpty();
    assertThat(result.path("missing")).extracting(JsonNode::toString).containsOnly("[\"jpf\"]");
    assertThat(result.at("/matrix/NoLiveFreed").toString())
        .isEqualTo(
"""
{"prove":"proved","check":"checked","conform":"not-run","explore":"checked","jpf":"not-run","timing":"not-run"}\
""");
    assertThat(result.at("/matrix/CycleTerminates/prove").asText()).isEqualTo("not-run");
    assertThat(result.at("/necessity/0/origin/actions").toString())
        .contains("Store")
        .doesNotContain("Drop");
    assertThat(result.path("coverage").toString())
        .contains("specs/shared/Tricolour.tla:", "MarkSweep.scanField");
    assertThat(run.json().at("/sha256/specs").path("specs/shared/Heap.tla").asText())
        .isEqualTo(Digests.ofFile(Path.of("../specs/shared/Heap.tla")));
    assertThat(Reports.schemaErrors(folder)).isEmpty();
    assertThat(result.path("necessity").findValuesAsText("finding"))
        .containsExactly("necessary", "necessary", "necessary");
    assertThat(new ObjectMapper().readTree(folder.resolve("report.json").toFile()).path("results"))
        .isEqualTo(run.json().path("results"));
    List<String> links =
        Pattern.compile("href=\"([^#\"]+)\"")
            .matcher(Files.readString(folder.resolve("index.html")))
            .results()
            .map(link -> link.group(1))
            .toList();
    assertThat(links)
        .hasSizeGreaterThan(5)
        .allSatisfy(link -> assertThat(folder.resolve(link)).isNotEmptyFile());
  }

  @Test
  void anUnsoundDesignIsRefutedByATraceThatReplaysAndItsNameStaysText() throws IOException {
    Path design = Files.copy(Path.of("../examples/lazy-stacks.toml"), folder.resolve("<b>&.toml"));

    Run run = Run.of("certify --json --out", folder, design);

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.json().path("property").asText()).isEqualTo("NoLiveFreed");
    assertThat(run.json().at("/results/0/matrix/NoLiveFreed/explore").asText())
        .isEqualTo("refuted");
    assertThat(Reports.schemaErrors(folder)).isEmpty();
    assertThat(Reports.junit(folder).getAttribute("failures")).isEqualTo("2");
    assertThat(Run.of("replay", folder.resolve(run.json().path("traceFile").asText())).exit())
        .isEqualTo(1);
    assertThat(Files.readString(folder.resolve("index.html")))
        .contains("&lt;b&gt;&amp;.toml")
        .doesNotContain("<b>&.toml");
  }

  @Test
  void aFaultThatNeedsLargerBoundsStillRefutesTheDesign() {
    Run run =
        Run.of(
            "certify mark-sweep --set barrier=insertion --set globals=0 --set objects=1 --property"
                + " NoLiveFreed --json --out",
            folder);

    assertThat(run.exit()).isEqualTo(1);
    assertThat(
            run.json()
                .at("/results/0/evidence")
                .valueStream()
                .map(each -> each.path("verdict").asText()))
        .startsWith("holds", "holds", "holds")
        .endsWith("violated");
  }

  @Test
  void aSafeguardThatTheDesignDoesNotNeedIsReportedAsSuch() {
    Run run =
        Run.of(
            "certify mark-sweep --set barrier=insertion --set root-scan=rescan --set slots=1"
                + " --property NoLiveFreed --out",
            folder);

    assertThat(run.exit()).isZero();
    assertThat(run.out())
        .containsPattern("unnecessary +Safeguard allocate")
        .contains("Left out by --property: NoFreeTouched");
  }

  @Test
  void aTimeoutGivesAnInconclusiveReport() throws IOException {
    Run run = Run.of("certify mark-sweep --timeout 1s --out", folder);

    assertThat(run.exit()).isEqualTo(3);
    assertThat(Files.readString(folder.resolve("index.html")))
        .contains("<title>gcverify: inconclusive</title>")
        .doesNotContain("<b>proved</b>");
    assertThat(Reports.junit(folder).getAttribute("errors")).isNotEqualTo("0");
  }

  @Test
  void badInputLeavesTheLastReportAlone() throws IOException {
    Path page = Files.writeString(folder.resolve("index.html"), "earlier");

    Run.of("certify mark-sweep missing.toml --out", folder)
        .assertRefused("missing.toml: no such file");

    assertThat(page).hasContent("earlier");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--require jpf", "--set atomic-barrier=off"})
  void aMissingJpfIsNoPassWhereItIsNeeded(String option) {
    Run run =
        Run.of(
            "certify mark-sweep --set objects=1 --property NoFreeTouched --jpf none "
                + option
                + " --out",
            folder);

    assertThat(run.exit()).isEqualTo(3);
    assertThat(run.out()).contains("not a built jpf-core");
  }

  @Test
  void aStatedRequirementIsJudgedAndPlotted() throws IOException {
    Run run =
        Run.of(
            "certify metronome --set objects=1 --set slots=1 --set heap=101MB --property"
                + " ArrayletsAccounted --jpf none --json --out",
            folder);

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.json().at("/results/0/matrix/TimingBoundsHold/timing").asText())
        .isEqualTo("refuted");
    assertThat(folder.resolve("index.html")).content().contains("<polyline").doesNotContain("NaN");
    assertThat(Reports.schemaErrors(folder)).isEmpty();
  }

  @Test
  void theQuickLevelGivesTlcSmallerBoundsAndSaysSo() {
    Run run =
        Run.of(
            "certify mark-sweep --set globals=2 --property TypeOK --property NoFreeTouched --jpf"
                + " none --json --out",
            folder);
    JsonNode result = run.json().at("/results/0");

    assertThat(run.exit()).isZero();
    assertThat(
            result
                .path("evidence")
                .valueStream()
                .limit(3)
                .map(each -> each.path("engine").asText() + " " + each.at("/settings/slots")))
        .containsExactly("explore 2", "check 1", "conform 1");
    assertThat(result.path("omissions").toString()).contains("only at other bounds");
  }
}
