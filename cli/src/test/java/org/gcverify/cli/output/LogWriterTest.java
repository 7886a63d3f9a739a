package org.gcverify.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.gcverify.cli.design.Targets;
import org.gcverify.common.input.Place;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Trace;
import org.gcverify.common.result.Verdict;
import org.gcverify.common.settings.Setting;
import org.gcverify.conformance.api.Catalogue;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Sizing;
import org.gcverify.conformance.explore.Explorer;
import org.gcverify.logs.Validator;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LogWriterTest {
  /** Each collector, and each other algorithm that it offers. */
  static Stream<Design> soundDesigns() {
    Design steele =
        Targets.resolve("mark-sweep").with("barrier", "steele").with("root-scan", "rescan");
    return Stream.concat(
        Stream.of(steele),
        Catalogue.all().stream()
            .map(Design::defaults)
            .flatMap(design -> Stream.concat(Stream.of(design), otherAlgorithmsOf(design)))
            .filter(design -> !design.collector().isConcurrent()));
  }

  private static Stream<Design> otherAlgorithmsOf(Design design) {
    return design.collector().settings().stream()
        .filter(each -> each.domain() instanceof Setting.Choice && !each.isToggle())
        .filter(
            each ->
                design.allSafeguards().stream()
                    .noneMatch(guard -> guard.setting().equals(each.name())))
        .flatMap(
            each ->
                ((Setting.Choice) each.domain())
                    .words().stream().skip(1).map(word -> design.with(each.name(), word)));
  }

  private static Design enlarged(Design design) {
    Design large = design.with(Map.of("fields", 2, "globals", 1, "mutators", 2));
    List<String> parts = Sizing.objectSettings(design);
    for (String objects : parts) {
      large = large.with(objects, 6 / parts.size());
    }
    // Random words look like pointers so often that nothing would be freed.
    return large.settings().has("ambiguous-roots") ? large.with("ambiguous-roots", "off") : large;
  }

  private static Outcome validate(StringJoiner log) {
    return Validator.validate(
        new ByteArrayInputStream(log.toString().getBytes(StandardCharsets.UTF_8)),
        Place.of("log"),
        "",
        Limits.none(1));
  }

  @ParameterizedTest
  @MethodSource("soundDesigns")
  @Tag("thorough")
  void theLogOfASoundCollectorPasses(Design design) {
    StringJoiner log = new StringJoiner("\n");
    LogWriter.ofRandomRun(enlarged(design), 4000, 1, log::add);
    Outcome outcome = validate(log);
    assertThat(outcome.verdict())
        .as("%s %s", outcome.summary(), outcome.explanation())
        .isEqualTo(Verdict.HOLDS);
    assertThat(log.toString().lines().filter(line -> line.contains("\"free\"")))
        .hasSizeGreaterThan(10);
    assertThat(outcome.held().contains("MarkingComplete"))
        .isEqualTo(!design.collector().name().equals("copying"));
  }

  /**
   * The other safeguards keep time, space or a collector's own invariant, which are in no log. One
   * is unnecessary.
   */
  static Stream<Arguments> safeguardsAgainstHarm() {
    return Catalogue.names().stream()
        .filter(name -> !Targets.resolve(name).collector().isConcurrent())
        .flatMap(
            name ->
                Targets.resolve(name).collector().safeguards().stream()
                    .map(each -> Named.of(each.setting(), each))
                    .filter(each -> each.getPayload().keeps().kind() == Property.Kind.HARM)
                    .filter(each -> !each.getName().equals("evacuate-before-sweep"))
                    .map(each -> Arguments.of(name, each)));
  }

  @ParameterizedTest
  @MethodSource("safeguardsAgainstHarm")
  @Tag("thorough")
  void withoutASafeguardTheLogOfTheCounterexampleFails(String collector, Safeguard safeguard) {
    Design design = safeguard.removeFrom(safeguard.stress(Targets.resolve(collector)));
    Trace trace =
        Explorer.explore(design, List.of(safeguard.keeps()), Limits.none(2)).trace().orElseThrow();
    StringJoiner log = new StringJoiner("\n");
    LogWriter.ofTrace(design, trace, log::add);
    Outcome outcome = validate(log);
    assertThat(outcome.verdict()).as("%s", log).isEqualTo(Verdict.VIOLATED);
    if (!safeguard.keeps().equals(Property.CONTENTS_PRESERVED)) {
      assertThat(outcome.property()).as("%s", log).contains(safeguard.keeps().name());
    }
  }
}
