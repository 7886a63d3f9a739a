package org.gcverify.collectors;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.gcverify.common.result.Figure;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Trace;
import org.gcverify.common.tla.State;
import org.gcverify.conformance.conform.Simulation;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.fixtures.Designs;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.tlc.CollectorModel;
import org.gcverify.conformance.trace.Replayer;
import org.gcverify.tla.output.TlcReport;
import org.gcverify.tla.run.TlcProcess;
import org.gcverify.tla.spec.Model;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The smallest racing heaplets that can have a cross-reference are past TLC, so they are sampled.
 */
class RacingCrossReferencesTest {
  private static final int RUNS = 200;
  private static final int DEPTH = 200;

  private final Design design = BuiltInDesigns.design("hierarchical processors=many");

  private static TlcReport simulate(Model model) {
    List<String> options =
        List.of("-deadlock", "-simulate", "num=" + RUNS, "-depth", "" + DEPTH, "-seed", "1");
    return TlcProcess.run(model, 1, options, Designs.ONE_WORKER);
  }

  /** TLC's simulator names no step, and a collector that reads a header twice shows no change. */
  @Test
  void aRunOfTheJavaReplaysFromItsStatesAlone() {
    Random random = new Random(1);
    for (int run = 0; run < 40; run++) {
      Subject subject = new Subject(design, List.of());
      State first = subject.probe().state();
      List<Trace.Step> states = new ArrayList<>();
      while (states.size() < DEPTH) {
        List<Subject.Step> enabled = subject.steps();
        Subject.Step step = enabled.get(random.nextInt(enabled.size()));
        states.add(Trace.Step.of("", subject.narrate(step.action(), step.operand()).state()));
      }
      Trace trace = new Trace(List.of(), first, states, Trace.FINITE);

      assertThat(new Replayer(design, trace, List.of()).misfit()).isEmpty();
    }
  }

  @Test
  @Tag("thorough")
  void theSampleScansAnObjectForItsCrossReference() {
    Model model = CollectorModel.of(design, List.of());
    String never =
        "Never == \\A t \\in Collectors, b \\in OwnBlocks(Mutators + 1) :"
            + " ~(HeldBy(t) = b /\\ Pending(t)[b] # {} /\\ IsCross(b, field[b][1]))";

    TlcReport report =
        simulate(model.extendedBy("Seen", never, model.config().text() + "\nINVARIANT Never\n"));

    assertThat(report.violation().map(TlcReport.Violation::property)).contains("Never");
  }

  @Test
  @Tag("thorough")
  void theJavaFollowsIt() {
    Outcome outcome = new Simulation(RUNS, DEPTH, 1).replay(design, Designs.ONE_WORKER);

    assertThat(outcome.summary()).startsWith("The Java follows each sampled run");
    assertThat(outcome.figures()).containsEntry(Figure.TRACES_REPLAYED, (long) RUNS);
  }

  @Test
  @Tag("thorough")
  void itFollowsTheProvedProtocol() {
    TlcReport report = simulate(CollectorModel.of(design, List.of(Property.REFINES_PROTOCOL)));

    assertThat(report.violation()).isEmpty();
    assertThat(report.endedQuietly()).isTrue();
  }
}
