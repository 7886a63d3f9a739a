package org.gcverify.conformance.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.gcverify.conformance.Designs;
import org.gcverify.conformance.Expect;
import org.gcverify.conformance.bindings.Catalogue;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.explore.Explorer;
import org.gcverify.conformance.result.Outcome;
import org.gcverify.conformance.result.Trace;
import org.gcverify.conformance.result.Verdict;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LogWriterTest {
  static Stream<String> soundDesigns() {
    return Stream.concat(
        Catalogue.names().stream()
            .map(
                name ->
                    name
                        + switch (name) {
                          case "hierarchical" -> " heaplet.root.objects=3 heaplet.child.objects=3";
                          // Random words look like pointers so often that nothing would be freed.
                          case "conservative" -> " objects=6 ambiguous-roots=off";
                          default -> " objects=6";
                        }),
        Stream.of(
            "mark-sweep barrier=steele root-scan=rescan objects=6",
            "syncopation control=allocation objects=6",
            "copying mode=replicating objects=6",
            "mark-compact compaction=two-pointer objects=6"));
  }

  @ParameterizedTest
  @MethodSource("soundDesigns")
  void theLogOfASoundCollectorPasses(String words) {
    StringJoiner log = new StringJoiner("\n");
    LogWriter.ofRandomRun(
        Designs.design(words + " fields=2 globals=1 mutators=2"), 4000, 1, log::add);
    Outcome outcome = Logs.validate(log.toString());
    assertThat(outcome.verdict())
        .as("%s %s", outcome.summary(), outcome.explanation())
        .isEqualTo(Verdict.HOLDS);
    assertThat(log.toString().lines().filter(line -> line.contains("\"free\"")))
        .hasSizeGreaterThan(10);
    assertThat(outcome.held().contains("MarkingComplete")).isEqualTo(!words.startsWith("copying"));
  }

  /**
   * The other safeguards keep time, space or a collector's own invariant, which are in no log. One
   * is unnecessary.
   */
  static Stream<Arguments> safeguardsAgainstHarm() {
    return Catalogue.names().stream()
        .flatMap(
            name ->
                Expect.safeguardsOf(name)
                    .filter(each -> each.getPayload().keeps().kind() == Property.Kind.HARM)
                    .filter(each -> !each.getName().equals("evacuate-before-sweep"))
                    .map(each -> Arguments.of(name, each)));
  }

  @ParameterizedTest
  @MethodSource("safeguardsAgainstHarm")
  void withoutASafeguardTheLogOfTheCounterexampleFails(String collector, Safeguard safeguard) {
    Design design = safeguard.removeFrom(safeguard.stress(Designs.design(collector)));
    Trace trace =
        Explorer.explore(design, List.of(safeguard.keeps()), Designs.TWO_WORKERS)
            .trace()
            .orElseThrow();
    StringJoiner log = new StringJoiner("\n");
    LogWriter.ofTrace(design, trace, log::add);
    Outcome outcome = Logs.validate(log.toString());
    assertThat(outcome.verdict()).as("%s", log).isEqualTo(Verdict.VIOLATED);
    if (!safeguard.keeps().equals(Property.CONTENTS_PRESERVED)) {
      assertThat(outcome.property()).as("%s", log).contains(safeguard.keeps().name());
    }
  }
}
