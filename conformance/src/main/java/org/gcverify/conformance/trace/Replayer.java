package org.gcverify.conformance.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Trace;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.FairnessCondition;
import org.gcverify.conformance.design.Models;
import org.gcverify.conformance.judge.Pending;
import org.gcverify.conformance.judge.Race;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Narrator;
import org.gcverify.routines.Threads;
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
  private final List<String> explanation = new ArrayList<>();
  private @Nullable Misfit misfit;

  /** Runs the trace as far as it fits. */
  public Replayer(Design design, Trace run, List<Property> wanted) {
    Trace trace = run.withoutGhosts();
    Design model =
        Models.withVariables(design.with(run.bounds()), trace.initial().variables().keySet());
    this.wanted = wanted;
    this.properties = Models.judgedBy(model, wanted);
    this.subject = new Subject(model, properties);
    this.given = trace;
    if (!subject.probe().state().equals(trace.initial())) {
      misfit = new Misfit(0, Mismatch.between(trace.initial(), subject.probe().state(), "trace"));
      return;
    }
    int[] first = subject.image();
    follow(first, List.of());
    if (misfit != null && subject.probe().threads().isPresent()) {
      subject.restore(first);
      List<int[]> way = Ways.longest(subject, trace.steps());
      follow(first, way.size() > taken.size() ? way : List.of());
    }
  }

  /** From the start. As far as a way goes, each step must lead to its image. */
  private void follow(int[] first, List<int[]> way) {
    subject.restore(first);
    Stream.of(taken, images, explanation).forEach(List::clear);
    violated = null;
    misfit = null;
    images.add(first);
    judge();
    for (Trace.Step step : given.steps()) {
      if (!(taken.size() < way.size() ? takeTo(way.get(taken.size()), step) : take(step))) {
        misfit = new Misfit(taken.size() + 1, Mismatch.ofStep(subject, step, "trace"));
        return;
      }
      images.add(subject.image());
      judge();
    }
  }

  private boolean takeTo(int[] image, Trace.Step step) {
    Optional<Trace.Step> narrated =
        subject.narrateFirst(
            action -> step.admits(action.actor().name(), action.name()) && subject.isIn(image));
    narrated.ifPresent(taken::add);
    return narrated.isPresent();
  }

  public static Outcome replay(Design design, Trace trace, List<Property> properties) {
    return new Replayer(design, trace, properties).outcome();
  }

  public Optional<Misfit> misfit() {
    return Optional.ofNullable(misfit);
  }

  /** Whether the trace fits, and the Java then has no step. */
  public boolean endsStuck() {
    return misfit == null && subject.steps().isEmpty();
  }

  /** The steps that the Java took, in its own words. */
  public Trace narrated() {
    int loopStart = misfit == null ? given.loopStart() : Trace.FINITE;
    return new Trace(subject.threadNames(), given.initial(), List.copyOf(taken), loopStart);
  }

  /** The state after so many of those steps, for people. */
  public List<String> portraitAt(int index) {
    subject.restore(images.get(index));
    return subject
        .probe()
        .threads()
        .map(Threads::portrait)
        .orElseGet(
            () ->
                subject.probe().state().variables().entrySet().stream()
                    .map(each -> each.getKey() + " = " + each.getValue())
                    .toList());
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
      return Outcome.violated(violated.name(), ran + ".", narrated()).withExplanation(explanation);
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
        : subject.find(step).map(found -> subject.narrate(found.action(), found.operand()));
  }

  /** Keeps the first violation of the gravest kind. */
  private void judge() {
    Property now = subject.judge().violation();
    if (now != null && (violated == null || now.kind().compareTo(violated.kind()) < 0)) {
      violated = now;
      boolean isLast = taken.size() == given.steps().size();
      explanation.clear();
      explanation.addAll(subject.judge().explain(now, taken));
      explanation.set(0, (isLast ? "" : "At step " + taken.size() + ": ") + explanation.get(0));
    }
  }

  private void judgeLoop() {
    List<int[]> loop = images.subList(given.loopStart(), images.size());
    if (!Arrays.equals(loop.get(0), loop.get(loop.size() - 1)) || !isFair(loop)) {
      return;
    }
    for (Property property : properties) {
      long lasting = property.kind() == Property.Kind.LIVENESS ? lastingIn(loop, property) : 0;
      // Garbage as a whole has the bit 0, and is named only if no object can be.
      for (int bit = 1; bit <= Long.SIZE; bit++) {
        int thing = bit % Long.SIZE;
        Optional<String> lapse =
            (lasting >> thing & 1) == 0 ? Optional.empty() : lapseOf(property, thing, loop);
        if (lapse.isPresent()) {
          violated = property;
          explanation.add("The scheduling is fair, yet " + lapse.get());
          return;
        }
      }
    }
  }

  private Optional<String> lapseOf(Property liveness, int thing, List<int[]> loop) {
    if (liveness.equals(Property.GARBAGE_EVENTUALLY_FREED)) {
      return Optional.of(
          thing == Pending.ANY_GARBAGE
              ? "garbage never runs out, though the program makes none."
              : Narrator.nameOf(thing) + " is garbage for ever.");
    }
    if (liveness.equals(Property.CYCLE_TERMINATES)) {
      return Optional.of("a cycle never ends.");
    }
    String claim = "this is false: " + liveness.meaning();
    Optional<Race> race = Race.of(subject, liveness, thing);
    return race.isEmpty()
        ? Optional.of(claim)
        : whyNoRace(race.get(), loop)
            .map(why -> claim + " Here " + subject.threadNames().get(thing) + why);
  }

  /** Empty if the mutator is only losing races. */
  private Optional<String> whyNoRace(Race race, List<int[]> loop) {
    Set<Actor> stuck = new HashSet<>(subject.actors());
    for (int[] image : loop) {
      subject.restore(image);
      race.include();
      stuck.removeIf(thread -> !race.isBusyRival(thread));
    }
    int[] distances = new int[loop.size()];
    for (int index = 0; index < distances.length; index++) {
      subject.restore(loop.get(index));
      distances[index] = race.distance();
      if (index > 0 && distances[index] > distances[index - 1] && stuck.contains(moverTo(index))) {
        return Optional.of(" loses to " + moverTo(index).name() + ", which does not go on either.");
      }
    }
    return Arrays.stream(distances).allMatch(distance -> distance == Race.NEVER)
        ? Optional.of(" would get no further even if it ran alone.")
        : Optional.empty();
  }

  /** The thread whose step leads to a state of the loop. */
  private Actor moverTo(int index) {
    String name = taken.get(given.loopStart() + index - 1).thread();
    return subject.actors().get(subject.threadNames().indexOf(name));
  }

  /** The things that are pending in the loop's first state, however often it is run. */
  private long lastingIn(List<int[]> loop, Property liveness) {
    Pending pending = new Pending(subject.probe(), liveness);
    subject.restore(loop.get(0));
    long things = pending.now();
    // Garbage that moves may need several rounds to come back, or to be freed.
    for (long earlier = 0; things != earlier; ) {
      earlier = things;
      for (int index = 1; index < loop.size(); index++) {
        pending.leave(pending.now());
        subject.restore(loop.get(index));
        long heirs = 0;
        for (long rest = things; rest != 0; rest &= rest - 1) {
          heirs |= pending.heirsOf(Long.numberOfTrailingZeros(rest), moverTo(index), pending.now());
        }
        things = heirs;
      }
    }
    return things;
  }

  private boolean isFair(List<int[]> loop) {
    return subject.probe().fairness().stream().allMatch(condition -> isFairTo(condition, loop));
  }

  /** A condition is met in the loop, or is not due: at some point, or if it is strong, ever. */
  private boolean isFairTo(FairnessCondition condition, List<int[]> loop) {
    List<String> owed = condition.steps().stream().map(Action::name).toList();
    String thread = condition.thread().name();
    if (taken.stream()
        .skip(given.loopStart())
        .anyMatch(step -> step.thread().equals(thread) && owed.contains(step.action()))) {
      return true;
    }
    Predicate<int[]> isStuck =
        image -> {
          subject.restore(image);
          return subject
              .firstStep(step -> condition.steps().contains(step) && !subject.isIn(image))
              .isEmpty();
        };
    return condition.isStrong() ? loop.stream().allMatch(isStuck) : loop.stream().anyMatch(isStuck);
  }
}
