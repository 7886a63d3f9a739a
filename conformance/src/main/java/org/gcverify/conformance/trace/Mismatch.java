package org.gcverify.conformance.trace;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.result.Trace;
import org.gcverify.common.tla.State;
import org.gcverify.conformance.judge.Subject;

/** Says how the Java differs from what a spec or a trace expects of it. */
public final class Mismatch {
  private Mismatch() {}

  /** The fields that differ. {@code source} says where the expected state comes from. */
  public static String between(State expected, State onJava, String source) {
    return expected.differences(onJava).stream()
        .map(
            each ->
                "%s is %s in the %s and %s on the Java"
                    .formatted(each.path(), each.first(), source, each.second()))
        .collect(Collectors.joining("; "));
  }

  /** Why the subject cannot take a step from its current state. */
  static String ofStep(Subject subject, Trace.Step step, String source) {
    List<State> results = new ArrayList<>();
    subject.forEachStep(
        subject.image(),
        (action, operand) -> {
          if (step.admits(action.actor().name(), action.name())) {
            results.add(subject.probe().state());
          }
        });
    return nearest(subject.probe().state(), step.state(), results)
        .map(state -> between(step.state(), state, source))
        .orElseGet(() -> whyDisabled(subject, step));
  }

  /**
   * Of the results of several steps, the one most like a given result, above all in what that
   * changes.
   */
  public static Optional<State> nearest(State before, State after, List<State> candidates) {
    List<String> changed = before.differences(after).stream().map(State.Difference::path).toList();
    Comparator<State> byChangesMissed =
        Comparator.comparing(
            each ->
                after.differences(each).stream()
                    .filter(difference -> changed.contains(difference.path()))
                    .count());
    return candidates.stream()
        .min(byChangesMissed.thenComparing(each -> after.differences(each).size()));
  }

  private static String whyDisabled(Subject subject, Trace.Step step) {
    if (!step.action().isEmpty() && !subject.actionNames().contains(step.action())) {
      return BadInput.unknown(Place.NOWHERE, "action", step.action(), subject.actionNames())
          .getMessage();
    }
    if (!step.thread().isEmpty() && !subject.threadNames().contains(step.thread())) {
      return BadInput.unknown(Place.NOWHERE, "thread", step.thread(), subject.threadNames())
          .getMessage();
    }
    return "the Java cannot take " + (step.action().isEmpty() ? "a step" : step.action()) + " here";
  }
}
