package org.gcverify.collectors.metronome;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.gcverify.collectors.TaskDesigns;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Verdict;
import org.gcverify.common.settings.Settings;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.fixtures.Designs;
import org.gcverify.impl.beats.Control;
import org.gcverify.impl.beats.Signature;
import org.gcverify.timing.Assessment;
import org.gcverify.timing.tasks.Deadlines;
import org.gcverify.timing.tasks.TaskSet;
import org.junit.jupiter.api.Test;

/** The runs of the Java catch a bound that has been made too low. */
class LowBoundTest {
  private static final Signature REAL = new Signature(10, 3, 8, 10, 1);
  private static final Design DESIGN =
      TaskDesigns.of(
          "metronome live-memory=2MB",
          List.of(),
          List.of("name=only period=17ms work=2ms priority=1 allocation=100kB"));

  private static Outcome judgedWith(Signature believed, double heap) {
    Settings settings = DESIGN.settings();
    MetronomeEquations rates = new MetronomeEquations(0, 1, 150e6, 600e6, Double.POSITIVE_INFINITY);
    MetronomeRun.Plan plan =
        MetronomeRun.plan(settings, rates, Control.NONE, REAL, heap, 0, 0).orElseThrow();
    Assessment assessment = new Assessment();
    Deadlines.judge(TaskSet.of(DESIGN.tasks()), new MetronomeTasks(believed, settings), assessment)
        .run(
            0,
            0.01,
            Designs.ONE_WORKER,
            (workload, tasks) ->
                new MetronomeRun(plan, workload, Designs.ONE_WORKER).finish(tasks));
    return assessment.conclude();
  }

  @Test
  void theTrueBoundsPass() {
    assertThat(judgedWith(REAL, 4e6).verdict()).isEqualTo(Verdict.HOLDS);
  }

  @Test
  void aResponseTimeThatLeavesOutABeat() {
    Outcome outcome = judgedWith(new Signature(10, 2, 8, 10, 1), 4e6);

    assertThat(outcome.property()).contains(Assessment.DEADLINES_MET);
    assertThat(outcome.summary()).contains("longest response, of its bound is 125%");
  }

  @Test
  void aHeapThatLeavesOutACycle() {
    assertThat(judgedWith(REAL, 2.4e6).property()).contains(Assessment.HEAP_SUFFICES);
  }
}
