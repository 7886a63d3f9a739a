package org.gcverify.conformance.judge;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gcverify.common.result.Trace;
import org.gcverify.impl.machine.Action;

/** Takes a {@link Subject} through a trace, for one who watches each step. */
public final class Playback {
  /** An enabled step. */
  public record Step(Action action, int operand) {}

  private Playback() {}

  public static List<Step> enabled(Subject subject) {
    List<Step> steps = new ArrayList<>();
    subject.forEachStep(subject.image(), (action, operand) -> steps.add(new Step(action, operand)));
    return steps;
  }

  /**
   * The step that a trace means. Of several with one result, its words tell. Leaves the subject as
   * it is.
   */
  public static Optional<Step> find(Subject subject, Trace.Step meant) {
    int[] before = subject.image();
    Step found = null;
    for (Step step : enabled(subject)) {
      if (meant.admits(step.action().actor().name(), step.action().name())) {
        Trace.Step taken = subject.narrate(step.action(), step.operand());
        subject.restore(before);
        if (taken.state().equals(meant.state())
            && (found == null || taken.words().equals(meant.words()))) {
          found = step;
        }
      }
    }
    return Optional.ofNullable(found);
  }
}
