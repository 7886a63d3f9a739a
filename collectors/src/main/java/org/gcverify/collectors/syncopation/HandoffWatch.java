package org.gcverify.collectors.syncopation;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.gcverify.common.input.Spelling;
import org.gcverify.conformance.design.Watch;
import org.gcverify.impl.memory.Register;
import org.gcverify.impl.syncopation.Nursery;
import org.gcverify.impl.syncopation.Syncopation;
import org.gcverify.impl.tracing.Phase;

/** Recognises a handoff in each phase of the major cycle, after each kind of evacuation step. */
final class HandoffWatch implements Watch {
  private static final List<String> STEPS =
      List.of(
          "the start", "CopyRoot", "CopyRemembered", "FixRemembered", "CopyReferent", "FixCopy");
  private static final List<String> OCCASIONS =
      List.of("idle", "before roots", "marking", "before sweep", "sweeping", "defragmenting");

  private final Syncopation collector;
  private final Register lastStep;
  private final List<Scenario> scenarios = new ArrayList<>();
  private final BitSet seen = new BitSet();

  HandoffWatch(Syncopation collector) {
    this.collector = collector;
    this.lastStep = new Register(collector.machine().memory(), STEPS.size() - 1);
    for (String step : STEPS) {
      OCCASIONS.forEach(
          occasion -> scenarios.add(new Scenario("after " + step, occasion, "handoff")));
    }
    collector.evacuator().reportTo(this::before);
  }

  private void before(String step) {
    if (step.equals("Handoff")) {
      seen.set(lastStep.get() * OCCASIONS.size() + OCCASIONS.indexOf(occasion()));
    }
    lastStep.set(Math.max(0, STEPS.indexOf(step)));
  }

  private String occasion() {
    Phase phase = collector.major().phase();
    if (collector.nursery().pause() == Nursery.Pause.COLLECTOR) {
      return phase == Phase.IDLE ? "before roots" : "before sweep";
    }
    return Spelling.fold(phase.name());
  }

  @Override
  public String caption() {
    return "A handoff after the row's step of an evacuation, at the column's point of the major"
        + " cycle";
  }

  @Override
  public List<Scenario> scenarios() {
    return scenarios;
  }

  @Override
  public BitSet seen() {
    return seen;
  }
}
