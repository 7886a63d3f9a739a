package org.gcverify.conformance.bindings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gcverify.conformance.Designs;
import org.gcverify.conformance.Expect;
import org.gcverify.conformance.Faults;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.explore.Explorer;
import org.gcverify.conformance.result.Outcome;
import org.gcverify.conformance.result.Verdict;
import org.gcverify.conformance.tlc.CollectorModel;
import org.gcverify.conformance.tlc.DesignCheck;
import org.gcverify.conformance.tlc.Model;
import org.gcverify.conformance.tlc.Source;
import org.gcverify.conformance.tlc.TlcProcess;
import org.gcverify.impl.memory.Heap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The collectors that need no tests of their own kind. */
class OtherCollectorsTest {
  private static final String SMALL_SIDES = " heap-units=8 live-units=3";

  static Stream<Arguments> safeguards() {
    return Stream.of("treadmill", "paced", "refcount", "copying", "mark-compact", "conservative")
        .flatMap(name -> Expect.safeguardsOf(name).map(safeguard -> Arguments.of(name, safeguard)));
  }

  static Stream<String> soundDesigns() {
    return Stream.of(
        "treadmill",
        "treadmill lists=2 globals=1 slots=1 packed-headers=off remapping=eager page-words=3"
            + " extra-list=3 largest-object=4 frames=2",
        "treadmill objects=1 slots=1 mutators=2 trigger=sum migration=off page-filling=off",
        "paced pacing=growth globals=1 slots=1" + SMALL_SIDES,
        "paced pacing=fixed-ratio" + SMALL_SIDES,
        "paced slots=1",
        "refcount",
        "refcount objects=1 fields=2 globals=1",
        "refcount objects=3 slots=1 sweep-width=2",
        "copying",
        "copying mode=stop-the-world globals=1 slots=1",
        "copying mode=replicating",
        "copying mode=replicating objects=1 globals=1",
        "mark-compact",
        "mark-compact compaction=two-pointer objects=3 slots=1 globals=1",
        "conservative slots=1 fit=next arena-words=6",
        "conservative slots=1 fit=best arena-words=6 ambiguous-roots=off");
  }

  @ParameterizedTest
  @MethodSource("soundDesigns")
  void aSoundDesignHoldsOnTheJavaWhichConforms(String words) {
    Expect.holdsOnJava(Designs.design(words));
    Expect.conforms(Designs.design(words));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "treadmill slots=1",
        "paced slots=1",
        "refcount slots=1",
        "copying objects=1 globals=1",
        "copying mode=replicating objects=1 globals=1",
        "mark-compact",
        "conservative objects=1 ambiguous-roots=off"
      })
  void theSpecHasEveryPropertyAndRefinesTheAbstractCollector(String words) {
    Design design = Designs.design(words);
    Outcome outcome = DesignCheck.check(design, design.claims(), Designs.TWO_WORKERS);

    assertThat(outcome.held())
        .as("%s %s", outcome.property(), outcome.summary())
        .containsExactlyInAnyOrderElementsOf(Property.names(design.claims()));
  }

  @ParameterizedTest
  @MethodSource("safeguards")
  void eachSafeguardIsNecessary(String collector, Safeguard safeguard) {
    Expect.necessary(safeguard, Designs.design(collector));
  }

  @ParameterizedTest
  @CsvSource({
    "copying read-barrier=off, OneSpaceInvariant",
    "mark-compact update-stacks=off, ContentsPreserved",
    "conservative objects=1 slots=1, WeaklyHeldFreed",
    "conservative objects=1 slots=1, GarbageEventuallyFreed"
  })
  void eachOtherPropertyCanFail(String words, String property) {
    Expect.refuted(words, property);
  }

  /** No setting breaks these two, so the spec's text and the Java each get a fault. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "treadmill | ListIntegrity | Treadmill | ![l] = Tail(@)] | ![l] = @]",
        "mark-compact | Compacted | MarkCompact | IF at = Null THEN 1 | IF at = Null THEN Current"
      })
  void anInvariantOfStructureCanFail(
      String name, String property, String module, String right, String wrong) {
    Design design = Designs.design(name);
    Model sound = CollectorModel.of(design, Designs.only(design, property));
    Map<String, Source> modules = new HashMap<>(sound.modules());
    modules.compute(
        module, (unused, spec) -> new Source(spec.text().replace(right, wrong), spec.place()));
    Design faulty =
        Faults.plant(
            design,
            collector -> {
              Heap heap = collector.machine().heap();
              int last = heap.addressOf(2);
              collector
                  .machine()
                  .actors()
                  .get(1)
                  .step("Leak", () -> !heap.isInUse(last), () -> heap.claim(last, 0));
              collector
                  .machine()
                  .actors()
                  .get(collector.machine().actors().size() - 1)
                  .step(
                      "Lose",
                      () -> heap.isInUse(heap.firstBlock()),
                      () -> heap.release(heap.firstBlock()));
              return collector;
            });

    assertThat(
            TlcProcess.run(
                    new Model(sound.root(), modules, sound.config()),
                    1,
                    List.of(),
                    Designs.ONE_WORKER)
                .violation()
                .orElseThrow()
                .property())
        .isEqualTo(property);
    assertThat(
            Explorer.explore(faulty, Designs.only(design, property), Designs.ONE_WORKER).property())
        .contains(property);
  }

  @ParameterizedTest
  @ValueSource(strings = {"free-memory", "growth"})
  void thePaceIsEnoughWithAllButOneUnitReachable(String pacing) {
    Design design = Designs.design("paced heap-units=12 live-units=11 pacing=" + pacing);

    assertThat(
            Explorer.explore(design, Designs.only(design, "NeverOutOfMemory"), Designs.TWO_WORKERS)
                .verdict())
        .isEqualTo(Verdict.HOLDS);
  }
}
