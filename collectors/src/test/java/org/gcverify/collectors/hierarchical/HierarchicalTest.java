package org.gcverify.collectors.hierarchical;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.gcverify.collectors.BuiltInDesigns;
import org.gcverify.collectors.Expect;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Verdict;
import org.gcverify.conformance.conform.Replays;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Watch;
import org.gcverify.conformance.explore.Witnesses;
import org.gcverify.conformance.fixtures.Designs;
import org.gcverify.conformance.fixtures.Faults;
import org.gcverify.conformance.tlc.DesignCheck;
import org.gcverify.conformance.trace.Replayer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HierarchicalTest {
  private static final String ALONE = "hierarchical cycle-collector=off ";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hierarchical slots=1",
        "hierarchical heaplet.root.priority=1 heaplet.child.priority=2 cycle-priority=3"
            + " mutator-priority=2",
        ALONE
            + "slots=1 globals=1 cross-slots=0 heaplet.child.schedule=-R heaplet.child.priority=2",
        ALONE + "slots=1 fields=2 hold-count=off in-use-check=off"
      })
  @Tag("thorough")
  void theJavaConforms(String words) {
    Replays.assertConforms(BuiltInDesigns.design(words));
  }

  @Test
  @Tag("thorough")
  @EnabledIfSystemProperty(named = "deep", matches = "true")
  void theJavaConformsWithTheCycleCollectorAtTheDefaultBounds() {
    Replays.assertConforms(BuiltInDesigns.design("hierarchical"));
  }

  @ParameterizedTest
  @CsvSource({
    "deletion-barrier=off, WeakTricolour",
    "cross-test=figure-8, CrossSetComplete",
    "uncross-on-delete=off, CrossSetWellFormed",
    "retire-aborted=off, AcyclicGarbageFreed",
    "abort-deletion=off, CycleTerminates",
    "write-barrier=off, ContentsPreserved"
  })
  @Tag("thorough")
  void eachOtherPropertyCanFail(String setting, String property) {
    Expect.refuted(ALONE + setting, property);
  }

  @Test
  @Tag("thorough")
  void eachKindOfInterferenceHasAWitnessThatReplays() {
    Design design = BuiltInDesigns.design("hierarchical");
    Witnesses witnesses = Witnesses.search(design, Designs.ONE_WORKER);

    assertThat(witnesses.isComplete()).isTrue();
    assertThat(witnesses.runs().keySet().stream().map(Watch.Scenario::kind).distinct())
        .containsExactlyInAnyOrder(
            "scan before deletion",
            "aborted scan",
            "aborted deletion",
            "rescue by a barrier",
            "dequeued garbage",
            "reallocation");
    assertThat(witnesses.runs().keySet())
        .noneMatch(each -> each.row().equals("cycle-collector") && each.column().equals("root-gc"));
    assertThat(witnesses.runs().values())
        .allSatisfy(
            run ->
                assertThat(Replayer.replay(design, run, design.claims()).verdict())
                    .isEqualTo(Verdict.HOLDS));
  }

  /**
   * The child's collector runs whole cycles, so no scan of its can be under way in the root's
   * sweep.
   */
  @Test
  void prioritiesRuleOutARace() {
    Design design =
        BuiltInDesigns.design(ALONE + "heaplet.root.priority=1 heaplet.child.priority=2");
    Witnesses witnesses = Witnesses.search(design, Designs.ONE_WORKER);

    assertThat(witnesses.runs())
        .containsKey(new Watch.Scenario("child-gc", "root-gc", "aborted deletion"))
        .doesNotContainKey(new Watch.Scenario("root-gc", "child-gc", "aborted deletion"));
  }

  /** With priorities, some races occur and others never do. */
  @Test
  void theSymbolicSearchFindsJustTheRacesThatTheExplicitOneDoes() {
    Design design =
        BuiltInDesigns.design(ALONE + "heaplet.root.priority=1 heaplet.child.priority=2");
    Witnesses symbolic = Witnesses.search(design, 1, Designs.ONE_WORKER);

    assertThat(symbolic.isComplete()).isTrue();
    assertThat(symbolic.all()).noneMatch(Witnesses.Witness::isShortest);
    assertThat(symbolic.runs().keySet())
        .hasSizeBetween(1, symbolic.all().size() - 1)
        .isEqualTo(Witnesses.search(design, Designs.ONE_WORKER).runs().keySet());
    assertThat(symbolic.runs().values())
        .allMatch(run -> Replayer.replay(design, run, design.claims()).verdict() == Verdict.HOLDS);
  }

  @Test
  @Tag("thorough")
  void aCollectorThatIsPreemptedBetweenItsStepsStillFreesGarbage() {
    Design design =
        BuiltInDesigns.design(ALONE + "slots=1 heaplet.root.priority=1 heaplet.child.priority=2");

    Expect.holdsOnJava(design);
    assertThat(DesignCheck.check(design, design.claims(), Designs.TWO_WORKERS).held())
        .containsAll(Property.names(design.claims()));
  }

  @Test
  @Tag("thorough")
  void aScheduleThatStarvesACollectorIsRefuted() {
    String words =
        ALONE
            + "slots=1 heaplet.root.schedule=-R heaplet.root.priority=1 heaplet.child.schedule=-R-R"
            + " heaplet.child.priority=2";

    assertThat(BuiltInDesigns.design(words).remarks())
        .contains("Under these schedules root-gc never runs.");
    assertThat(Expect.refuted(words, "AcyclicGarbageFreed").loops()).isTrue();
  }

  @Test
  void aDeadlockOfTheSpecAloneIsADisagreement() {
    Design design =
        Faults.plant(
            BuiltInDesigns.design(
                "hierarchical cycle-collector=off slots=1 heaplet.root.schedule=-"
                    + " heaplet.child.schedule=-"),
            collector -> {
              collector.machine().actors().get(0).step("Idle", () -> true, () -> {});
              return collector;
            });

    Outcome outcome =
        DesignCheck.check(design, List.of(Property.NO_LIVE_FREED), Designs.ONE_WORKER);

    assertThat(outcome.verdict()).isEqualTo(Verdict.VIOLATED);
    assertThat(outcome.summary()).contains("The spec has no step");
  }
}
