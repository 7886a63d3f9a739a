package org.gcverify.conformance.conform;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.gcverify.conformance.Designs;
import org.gcverify.conformance.bindings.Catalogue;
import org.gcverify.conformance.child.Scratch;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Models;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.explore.Explorer;
import org.gcverify.conformance.explore.Search;
import org.gcverify.conformance.result.Verdict;
import org.gcverify.conformance.tlc.CollectorModel;
import org.gcverify.conformance.tlc.Model;
import org.gcverify.conformance.tlc.TlcProcess;
import org.gcverify.conformance.tlc.TlcReport;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The engines that PIT runs against each mutant of impl, beside the tests of the package programs.
 * See docs/performance.md.
 *
 * <p>A mutant does not change the spec, so TLC's graphs are kept in target/ from one run to the
 * next.
 */
class MutationJudge {
  private static final Map<String, StateGraph> GRAPHS = new HashMap<>();
  private static final Search BRIEF = new Search(false, 40_000);

  /** Small designs with each choice of algorithm. A number picks one of a design's side models. */
  static Stream<String> models() {
    String alone = "hierarchical cycle-collector=off ";
    String nursery = "syncopation objects=1 globals=1 slots=1 ";
    return Stream.of(
        "mark-sweep objects=1 fields=2",
        "mark-sweep globals=0",
        "mark-sweep barrier=insertion root-scan=rescan allocate=white slots=1 globals=2",
        "mark-sweep barrier=hybrid root-scan=per-thread slots=1 mutators=2 globals=0",
        "mark-sweep barrier=steele root-scan=rescan globals=0",
        "mark-sweep barrier=read slots=1",
        alone.strip(),
        alone + "slots=1",
        "hierarchical slots=1 heaplet.root.priority=1 heaplet.child.priority=2 cycle-priority=3"
            + " mutator-priority=2",
        "hierarchical heaplet.root.priority=3 heaplet.child.priority=4 cycle-priority=2"
            + " mutator-priority=1",
        alone
            + "slots=1 globals=1 cross-slots=0 heaplet.child.schedule=-R heaplet.child.priority=2",
        alone + "slots=1 fields=2 page-size=1 hold-count=off in-use-check=off",
        alone
            + "pin-monitor=off retire-aborted=off heaplet.root.priority=2 heaplet.child.priority=3"
            + " mutator-priority=1",
        alone + "slots=1 abort-deletion=off descendant-scan=not-condemned",
        "metronome",
        "metronome longest-array=3 slots=1 arraylets=1",
        "metronome objects=1 fields=2 globals=1 slots=1",
        "metronome slots=1 page-size=2 spare-blocks=2",
        "0 metronome",
        nursery.strip(),
        "syncopation control=allocation",
        nursery + "longest-array=3 reserve-nurseries=0",
        nursery + "filter-old-old=off filter-old-young=off evacuate-before-sweep=off",
        "0 syncopation",
        "0 syncopation control=allocation",
        "0 syncopation sliding-window=off beat-ticks=1",
        "treadmill",
        "treadmill lists=2 globals=1 slots=1 packed-headers=off",
        "treadmill objects=1 fields=2 slots=1 mutators=2 trigger=sum",
        "0 treadmill",
        "0 treadmill remapping=eager page-words=3 extra-list=3 largest-object=4 frames=2",
        "0 treadmill migration=off page-filling=off",
        "0 treadmill remapping=eager",
        "0 treadmill remapping=off frames=2",
        "0 treadmill page-words=4 frames=1 largest-object=2",
        "0 treadmill page-words=16 smallest-list=8 frames=2 largest-object=17",
        "paced pacing=growth globals=1 slots=1",
        "paced pacing=fixed-ratio",
        "paced",
        "0 paced",
        "0 paced pacing=growth heap-units=8 live-units=3",
        "0 paced pacing=fixed-ratio heap-units=8 live-units=3",
        "1 paced",
        "refcount",
        "refcount objects=1 fields=2 globals=1",
        "refcount objects=3 slots=1 sweep-width=2",
        "copying",
        "copying mode=stop-the-world globals=1 slots=1",
        "copying mode=replicating",
        "copying mode=replicating globals=2 slots=1",
        "copying mode=replicating objects=1 fields=2 globals=1",
        "mark-compact",
        "mark-compact compaction=two-pointer objects=3 slots=1 globals=1",
        "conservative slots=1",
        "conservative objects=1 slots=1 fields=2 globals=1",
        "conservative objects=1 ambiguous-roots=off",
        "0 conservative",
        "0 conservative fit=next arena-words=6",
        "0 conservative fit=best arena-words=6");
  }

  private static Design model(String words) {
    if (Character.isDigit(words.charAt(0))) {
      return Models.of(Designs.design(words.substring(2))).get(words.charAt(0) - '0');
    }
    return Designs.design(words);
  }

  private static StateGraph graphOf(Design design) throws IOException {
    Model model = CollectorModel.of(design, List.of());
    Path dump =
        Path.of(
            "target",
            "graphs",
            "%08x.dot".formatted(new TreeMap<>(model.modules()).toString().hashCode()));
    if (!Files.exists(dump)) {
      try (Scratch scratch = new Scratch()) {
        TlcReport report =
            TlcProcess.run(
                model,
                1,
                List.of("-deadlock", "-dump", "dot,actionlabels", "graph.dot"),
                Designs.ONE_WORKER,
                scratch);
        assertThat(report.isComplete()).isTrue();
        FileUtils.moveFile(scratch.folder().resolve("graph.dot").toFile(), dump.toFile());
      }
    }
    StateGraph graph =
        new StateGraph(design.collector().instantiate(design).state().variables().keySet());
    assertThat(DotReader.read(dump, graph, Designs.ONE_WORKER)).isEmpty();
    return graph;
  }

  @ParameterizedTest
  @MethodSource("models")
  void itConforms(String words) throws IOException {
    Design design = model(words);
    if (!GRAPHS.containsKey(words)) {
      GRAPHS.put(words, graphOf(design));
    }

    assertThat(new GraphReplay(design, GRAPHS.get(words), Designs.ONE_WORKER).run().verdict())
        .isEqualTo(Verdict.HOLDS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mark-sweep globals=0",
        "hierarchical cycle-collector=off",
        "metronome slots=1 globals=1",
        "syncopation objects=1 globals=1 slots=1",
        "treadmill",
        "paced",
        "refcount",
        "copying",
        "copying mode=replicating objects=1 globals=1",
        "mark-compact",
        "conservative objects=1"
      })
  void theExplorerFindsNothing(String words) {
    Design design = Designs.design(words);
    List<Property> harms =
        design.claims().stream().filter(each -> each.kind() == Property.Kind.HARM).toList();

    assertThat(Explorer.explore(design, harms, BRIEF, Designs.ONE_WORKER).verdict())
        .isEqualTo(Verdict.HOLDS);
  }

  static Stream<Arguments> safeguards() {
    return Catalogue.all().stream()
        .flatMap(
            collector ->
                collector.safeguards().stream()
                    .map(each -> Arguments.of(collector.name(), each.setting())));
  }

  /** A counterexample that lies beyond a brief search judges nothing. */
  @ParameterizedTest
  @MethodSource("safeguards")
  void withoutASafeguardItDoesNotHold(String collector, String setting) {
    Design design = Designs.design(collector);
    Safeguard safeguard =
        design.collector().safeguards().stream()
            .filter(each -> each.setting().equals(setting))
            .findFirst()
            .orElseThrow();

    assertThat(
            Explorer.explore(
                    safeguard.removeFrom(safeguard.stress(design)),
                    List.of(safeguard.keeps()),
                    BRIEF,
                    Designs.ONE_WORKER)
                .verdict())
        .isNotEqualTo(Verdict.HOLDS);
  }
}
