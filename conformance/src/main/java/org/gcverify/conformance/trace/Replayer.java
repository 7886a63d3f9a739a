package org.gcverify.conformance.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Trace;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Duty;
import org.gcverify.conformance.design.Models;
import org.gcverify.conformance.judge.Playback;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Narrator;
import org.jspecify.annotations.Nullable;

/** Runs a trace on the Java, a step at a time, and judges each state that it passes. */
public final class Replayer {
  /** A step of a trace that the Java cannot take; 0 is the initial state. */
  public record Misfit(int step, String cause) {}

  private final Subject subject;
  private final List<Property> wanted;
  private final List<Property> properties;
  private final Trace given;
  private final List<Trace.Step> taken = new ArrayList<>();
  private final List<int[]> images = new ArrayList<>();
  private @Nullable Property violated;
  private String explanation = "";
  private @Nullable Misfit misfit;

  /** Runs the trace as far as it fits. */
  public Replayer(Design design, Trace run, List<Property> wanted) {
    Trace trace = run.withoutGhosts();
    Design model = Models.withVariables(design, trace.initial().variables().keySet());
    this.wanted = wanted;
    this.properties = Models.judgedBy(model, wanted);
    this.subject = new Subject(model, properties);
    this.given = trace;
    if (!subject.probe().state().equals(trace.initial())) {
      misfit = new Misfit(0, Mismatch.between(trace.initial(), subject.probe().state(), "trace"));
      return;
    }
    images.add(subject.image());
    judge();
    for (Trace.Step step : trace.steps()) {
      if (!take(step)) {
        misfit = new Misfit(taken.size() + 1, Mismatch.ofStep(subject, step, "trace"));
        return;
      }
      images.add(subject.image());
      judge();
    }
  }

  public static Outcome replay(Design design, Trace trace, List<Property> properties) {
    return new Replayer(design, trace, properties).outcome();
  }

  public Optional<Misfit> misfit() {
    return Optional.ofNullable(misfit);
  }

  /** Whether the trace fits, and the Java then has no step. */
  public boolean endsStuck() {
    return misfit == null && Playback.enabled(subject).isEmpty();
  }

  /** The steps that the Java took, in its own words. */
  public Trace narrated() {
    int loopStart = misfit == null ? given.loopStart() : Trace.FINITE;
    return new Trace(subject.threadNames(), given.initial(), List.copyOf(taken), loopStart);
  }

  /** A verdict on this one run; inconclusive, with no trace, if it does not fit. */
  public Outcome outcome() {
    if (misfit != null) {
      return Outcome.inconclusive("Step " + misfit.step() + " does not fit: " + misfit.cause());
    }
    if (violated == null && given.loops()) {
      judgeLoop();
    }
    String ran = "The Java took the trace's " + given.length();
    if (violated != null) {
      return Outcome.violated(violated.name(), ran + ".", narrated())
          .withExplanation(List.of(explanation));
    }
    List<Property> judged = properties.stream().filter(Property::isOfOneState).toList();
    if (judged.isEmpty()) {
      return Outcome.inconclusive(
              ran + ", which cannot settle " + String.join(", ", Property.names(wanted)) + ".")
          .withTrace(narrated());
    }
    return Outcome.holds(ran + ", and nothing fails on this one run.")
        .withHeld(Property.names(judged))
        .withTrace(narrated());
  }

  private boolean take(Trace.Step step) {
    Predicate<Action> fits =
        action ->
            step.admits(action.actor().name(), action.name())
                && subject.probe().state().equals(step.state());
    // Once a block has been reused, steps that look alike can differ for the shadow graph.
    Optional<Trace.Step> narrated =
        subject
            .narrateFirst(fits.and(action -> subject.judge().violation() != null))
            .or(() -> takeByWords(step))
            .or(() -> subject.narrateFirst(fits));
    narrated.ifPresent(taken::add);
    return narrated.isPresent();
  }

  /** A state leaves out the locals of routines, so only its words may tell what a step chose. */
  private Optional<Trace.Step> takeByWords(Trace.Step step) {
    return step.words().isEmpty() || subject.probe().threads().isEmpty()
        ? Optional.empty()
        : Playback.find(subject, step)
            .map(found -> subject.narrate(found.action(), found.operand()));
  }

  /** Keeps the first violation of the gravest kind. */
  private void judge() {
    Property now = subject.judge().violation();
    if (now != null && (violated == null || now.kind().compareTo(violated.kind()) < 0)) {
      violated = now;
      boolean isLast = taken.size() == given.steps().size();
      explanation = (isLast ? "" : "At step " + taken.size() + ": ") + subject.judge().explain(now);
    }
  }

  private void judgeLoop() {
    List<int[]> loop = images.subList(given.loopStart(), images.size());
    if (!Arrays.equals(loop.get(0), loop.get(loop.size() - 1)) || !isFair(loop)) {
      return;
    }
    for (Property property : properties) {
      if (property.kind() == Property.Kind.LIVENESS && pendingThroughout(property, loop) != 0) {
        violated = property;
        explanation = "The scheduling is fair, yet " + lapseOf(property, loop);
        return;
      }
    }
  }

  private String lapseOf(Property liveness, List<int[]> loop) {
    if (liveness.equals(Property.GARBAGE_EVENTUALLY_FREED)) {
      return Narrator.nameOf(Long.numberOfTrailingZeros(pendingThroughout(liveness, loop)))
          + " is garbage for ever.";
    }
    return liveness.equals(Property.CYCLE_TERMINATES)
        ? "a cycle never ends."
        : "this is false: " + liveness.meaning();
  }

  private long pendingThroughout(Property property, List<int[]> loop) {
    long pending = -1L;
    for (int[] image : loop) {
      subject.restore(image);
      pending &= subject.probe().pending(property);
    }
    return pending;
  }

  private boolean isFair(List<int[]> loop) {
    return subject.probe().duties().stream().allMatch(duty -> isFairTo(duty, loop));
  }

  /** A duty is done in the loop, or is not due: at some point, or if it is strong, ever. */
  private boolean isFairTo(Duty duty, List<int[]> loop) {
    if (taken.stream()
        .skip(given.loopStart())
        .anyMatch(
            step ->
                step.thread().equals(duty.thread().name())
                    && duty.steps().stream().anyMatch(each -> each.name().equals(step.action())))) {
      return true;
    }
    Predicate<int[]> isStuck =
        image -> {
          subject.restore(image);
          return subject
              .narrateFirst(
                  step -> duty.steps().contains(step) && !Arrays.equals(subject.image(), image))
              .isEmpty();
        };
    return duty.isStrong() ? loop.stream().allMatch(isStuck) : loop.stream().anyMatch(isStuck);
  }
}
