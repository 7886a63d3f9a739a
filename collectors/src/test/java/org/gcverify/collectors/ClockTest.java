package org.gcverify.collectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.gcverify.collectors.metronome.MetronomeEquations;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Trace;
import org.gcverify.common.result.Verdict;
import org.gcverify.common.tla.Value;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Models;
import org.gcverify.conformance.explore.Explorer;
import org.gcverify.conformance.explore.Survey;
import org.gcverify.conformance.fixtures.Designs;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.explorer.DepthFirst;
import org.gcverify.impl.beats.BeatScheduler;
import org.gcverify.impl.beats.Bursts;
import org.gcverify.impl.beats.Control;
import org.gcverify.impl.beats.Signature;
import org.gcverify.impl.machine.Actor;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Time and the heap in one model: timed=on. */
class ClockTest {
  private static final String PLAIN = "metronome timed=on slots=1 defragment=off spare-blocks=0 ";
  private static final String HEAPLETS =
      "hierarchical timed=on cycle-collector=off slots=1 beats=4 collector-beats=3 beat-ticks=1"
          + " allocation-ticks=30 ";

  private static Outcome explore(String words, String... properties) {
    Design design = BuiltInDesigns.design(words).validated();
    return Explorer.explore(
        design,
        Stream.of(properties).map(name -> design.property(name, Place.NOWHERE)).toList(),
        Designs.TWO_WORKERS);
  }

  private static boolean keepsUp(String words) {
    Outcome outcome = explore(words, "NeverOutOfMemory", "UtilizationHolds");
    assertThat(outcome.verdict()).isNotEqualTo(Verdict.INCONCLUSIVE);
    return outcome.verdict() == Verdict.HOLDS;
  }

  private static Trace.Step lastOf(Trace run) {
    return run.steps().get(run.steps().size() - 1);
  }

  @ParameterizedTest
  @CsvSource({"metronome, 23", "syncopation, 29", "hierarchical, 70"})
  @Tag("thorough")
  void aDefaultDesignKeepsUpButNotWithAFasterProgramOrFewerBeats(String name, int ticks) {
    assertThat(keepsUp(name + " timed=on")).isTrue();
    assertThat(keepsUp(name + " timed=on allocation-ticks=" + ticks)).isFalse();
    assertThat(keepsUp(name + " timed=on collector-beats=1")).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        PLAIN + "collector-beats=1",
        "syncopation timed=on slots=1 heap-objects=1",
        HEAPLETS + "heaplet.child.heap-objects=1"
      })
  @Tag("thorough")
  void tooFewBeatsOrTooSmallAHeapGiveARunThatShowsTheClock(String words) {
    Trace run = Expect.refuted(words, "NeverOutOfMemory");

    assertThat(lastOf(run).words()).matches("beat \\d, tick \\d; finds no memory.*");
  }

  @Test
  void atItsDefaultsTheHierarchyMeetsACrossReference() {
    assertThat(meetsACrossReference("hierarchical timed=on")).isTrue();
    assertThat(meetsACrossReference(HEAPLETS + "slots=2")).isFalse();
  }

  private static boolean meetsACrossReference(String words) {
    Design model = Models.judging(BuiltInDesigns.design(words), ClockProbe.NEVER_OUT_OF_MEMORY);
    boolean[] hasMet = {false};
    new Survey(new Subject(model, List.of())) {
      @Override
      protected boolean visit() {
        hasMet[0] |= !subject.probe().state().variables().get("crossBit").toString().equals("{}");
        return !hasMet[0];
      }
    }.by(new DepthFirst(100_000), Designs.ONE_WORKER);
    return hasMet[0];
  }

  /** Its guards read the ledger, so only the observer can see that the ledger is wrong. */
  @Test
  void aTickThatTheSchedulerFailsToChargeBreaksTheUtilization() {
    Signature signature = new Signature(5, 2, 1, 1, 1);
    Bursts bursts =
        new Bursts(signature, Control.COLLECTION, EnumSet.allOf(BeatScheduler.Part.class));
    Actor collector = bursts.machine().actors().get(1);
    for (int step = 0; step < 2 * signature.window(); step++) {
      collector.advance();
      IntStream.range(0, signature.window()).forEach(tick -> bursts.scheduler().tick(false));
    }

    assertThat(bursts.scheduler().ledger().isWithinBudget()).isTrue();
    assertThat(bursts.recent().isWithinBudget()).isFalse();
  }

  @Test
  void aProgramThatWaitsLosesUtilization() {
    Trace run = Expect.refuted(PLAIN + "heap-objects=1", "UtilizationHolds");

    assertThat(run.steps()).anyMatch(step -> step.action().equals("Wait"));
    // The model without a heap passes, which must not show.
    assertThat(explore(PLAIN + "heap-objects=1", "UtilizationHolds").held()).isEmpty();
    assertThat(explore("metronome heap-objects=1", "UtilizationHolds").held()).hasSize(1);
  }

  @Test
  void aHandoffComesOnlyWhenTheBeatsHaveRunOut() {
    Trace run =
        explore("syncopation timed=on slots=1 collector-beats=1", "NeverOutOfMemory")
            .trace()
            .orElseThrow();
    int[] handoffs =
        IntStream.range(0, run.steps().size())
            .filter(index -> run.steps().get(index).action().equals("Expire"))
            .toArray();

    assertThat(handoffs).isNotEmpty();
    for (int index : handoffs) {
      assertThat(((Value.Seq) run.stateAt(index).variables().get("recent")).elements())
          .filteredOn(Value.of(true)::equals)
          .hasSize(2);
    }
  }

  @Test
  void aChildsCollectorCanStarveItsParents() {
    String sameBeats =
        HEAPLETS
            + "heaplet.root.schedule=RRR- heaplet.child.schedule=RRR- heaplet.root.priority=2"
            + " heaplet.child.priority=";

    Trace run = explore(sameBeats + 3, "NeverOutOfMemory").trace().orElseThrow();

    assertThat(run.steps()).noneMatch(step -> step.thread().equals("root-gc"));
    assertThat(lastOf(run).state().variables().get("allocated")).hasToString("{1, 2}");
    assertThat(keepsUp(sameBeats + 2)).isTrue();
  }

  @Test
  void aCollectorBelowTheProgramRunsOnlyWhileThatSleeps() {
    String below =
        HEAPLETS
            + "collector-beats=2 mutator-priority=2 heaplet.root.priority=1"
            + " heaplet.child.priority=3 heaplet.child.schedule=R--- mutator-schedule=";

    assertThat(keepsUp(below + "RRRR")).isFalse();
    assertThat(keepsUp(below + "RR-R")).isTrue();
  }

  @Test
  void sleepIsNoPartOfTheShareThatIsClaimed() {
    Design design =
        BuiltInDesigns.design(
            "hierarchical timed=on beats=4 collector-beats=1 mutator-schedule=RR-R");

    assertThat(design.collector().figure(design, TimeSignatures.UTILIZATION_HOLDS))
        .contains("50% of 4 beats");
  }

  @Test
  void schedulesThatTakeMoreThanTheCollectorsBeatsBreakTheUtilization() {
    Expect.refuted(HEAPLETS + "heaplet.child.schedule=R", "UtilizationHolds");
  }

  /** The table of docs/findings.md. */
  @ParameterizedTest
  @CsvSource({
    "5, 2, 2, 24, 1.69, 2",
    "5, 2, 2, 12, 2.80, 3",
    "5, 2, 2, 9, 4.00, 4",
    "5, 2, 8, 18, 2.00, 3",
    "10, 4, 6, 12, 2.80, 4",
    "8, 6, 8, 6, 1.60, 4"
  })
  @Tag("thorough")
  void equation6LacksWhatTheProgramAllocatesBetweenTwoQuanta(
      int beats, int collectorBeats, int beatTicks, int ticks, double formula, int smallest) {
    String design =
        PLAIN
            + "beats=%d collector-beats=%d beat-ticks=%d allocation-ticks=%d heap-objects="
                .formatted(beats, collectorBeats, beatTicks, ticks);
    double inOneGo = (double) (beats - collectorBeats) * beatTicks / ticks;

    assertThat(
            new MetronomeEquations(1.0 / ticks, 1, 0.5, 1, Double.POSITIVE_INFINITY)
                .heapSize(1 - (double) collectorBeats / beats, 1, 0))
        .isCloseTo(formula, Offset.offset(0.005));
    assertThat(explore(design + (smallest - 1), "NeverOutOfMemory").verdict())
        .isEqualTo(Verdict.VIOLATED);
    assertThat(explore(design + smallest, "NeverOutOfMemory").verdict()).isEqualTo(Verdict.HOLDS);
    assertThat(smallest).isLessThanOrEqualTo((int) Math.ceil(formula + inOneGo));
  }

  @Test
  @Tag("thorough")
  void withoutASpareBlockTheDefragmenterTakesTheLastOne() {
    String slow = "syncopation timed=on slots=1 heap-objects=2 allocation-ticks=100";

    assertThat(keepsUp(slow)).isFalse();
    assertThat(keepsUp(slow + " defragment=off")).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "metronome, judged only with timed=on",
    "metronome timed=on heap-objects=60, limit",
    "hierarchical timed=on collector-beats=5, less than beats",
    "hierarchical timed=on mutator-schedule=--, all of the program's time",
    "hierarchical timed=on beats=3 collector-beats=1 mutator-schedule=R--, all of the program's"
        + " time",
    "hierarchical timed=on beats=3 collector-beats=1 mutator-schedule=RRRR--, all of the program's"
        + " time",
    "hierarchical timed=on heaplet.root.live-objects=0 heaplet.child.live-objects=0, no heaplet"
  })
  void aClockThatMakesNoSenseIsRefused(String words, String cause) {
    assertThatThrownBy(() -> explore(words, "NeverOutOfMemory"))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(cause);
  }
}
