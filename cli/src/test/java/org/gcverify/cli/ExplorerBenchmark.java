package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.gcverify.cli.design.Targets;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.child.Launcher;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.explore.StateSpace;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.tlc.CollectorModel;
import org.gcverify.conformance.tlc.TlcProcess;
import org.gcverify.conformance.tlc.TlcReport;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The explorer against TLC on the same models, each a whole process on all cores, with no
 * reduction. See docs/performance.md.
 */
class ExplorerBenchmark {
  private static final List<Property> CHECKED =
      List.of(Property.NO_LIVE_FREED, Property.NO_FREE_TOUCHED);
  private static final int BYTES_A_STATE = 64;

  private static JsonNode explore(String words, String heap) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Launcher.java().get(0),
                "-XX:+UseParallelGC",
                heap,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    command.addAll(
        List.of(
            ("explore "
                    + words.replace(" ", " --set ")
                    + " --json --property NoLiveFreed,NoFreeTouched")
                .split(" ")));
    return new ObjectMapper()
        .readTree(
            new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start()
                .getInputStream()
                .readAllBytes());
  }

  private static Design design(String words) {
    List<String> parts = List.of(words.split(" "));
    return Targets.override(Targets.resolve(parts.get(0)), parts.subList(1, parts.size()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hierarchical heaplet.child.objects=2 cycle-collector=off",
        "mark-sweep objects=3"
      })
  void againstTlc(String words) throws IOException {
    int cores = Runtime.getRuntime().availableProcessors();
    long start = System.nanoTime();
    JsonNode explored = explore(words, "-XX:MaxRAMPercentage=55");
    double explorer = (System.nanoTime() - start) / 1e9;
    start = System.nanoTime();
    TlcReport report =
        TlcProcess.run(
            CollectorModel.of(design(words), CHECKED), cores, List.of(), Limits.none(cores));
    double tlc = (System.nanoTime() - start) / 1e9;
    assertThat(report.isComplete()).isTrue();
    assertThat(explored.path("distinctStates").asLong()).isEqualTo(report.distinctStates());
    String inSmallHeap =
        explore(words, "-Xmx" + BYTES_A_STATE * report.distinctStates() / 1024 + "k")
            .path("verdict")
            .asText();
    System.out.printf(
        Locale.ROOT,
        "%s: %,d states; TLC %.1f s, explorer %.1f s, ratio %.0f; in %d bytes a state: %s; %.2f"
            + " bytes allocated a transition%n",
        words,
        report.distinctStates(),
        tlc,
        explorer,
        tlc / explorer,
        BYTES_A_STATE,
        inSmallHeap,
        allocatedInATransition(design(words)));
  }

  /** In the steps and their judging, which leaves out the growth of the store. */
  private static double allocatedInATransition(Design design) {
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
    StateSpace space = new StateSpace(new Subject(design, CHECKED));
    long[] transitions = {0};
    Subject.StepVisitor add = (action, operand) -> space.store().add(space.packCurrent(), 0, 0);
    Subject.StepVisitor count = (action, operand) -> transitions[0]++;
    long before = 0;
    for (Subject.StepVisitor visitor : List.of(add, count)) {
      before = threads.getCurrentThreadAllocatedBytes();
      for (int state = 0; state < 200_000; state++) {
        space.enter(state);
        space.subject().judge().violation();
        space.forEachStep(visitor);
      }
    }
    return (double) (threads.getCurrentThreadAllocatedBytes() - before) / transitions[0];
  }
}
