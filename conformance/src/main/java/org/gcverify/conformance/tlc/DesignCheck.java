package org.gcverify.conformance.tlc;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.result.Limits;
import org.gcverify.conformance.result.Outcome;
import org.gcverify.conformance.result.Trace;
import org.gcverify.conformance.result.Verdict;
import org.gcverify.conformance.trace.Replayer;

/** Checks a design on its collector's spec, and confirms any counterexample on the Java. */
public final class DesignCheck {
  /** Counts how often each action is taken. The number is the minutes between reports. */
  static final List<String> COVERAGE = List.of("-coverage", "10000");

  private static final List<String> LIVENESS_AT_THE_END = List.of("-lncheck", "final");

  private final Design design;
  private final Limits limits;

  private DesignCheck(Design design, Limits limits) {
    this.design = design;
    this.limits = limits;
  }

  /** Safety comes first, on all workers. Liveness follows on one, since several can miss a loop. */
  public static Outcome check(Design design, List<Property> properties, Limits limits) {
    Map<Boolean, List<Property>> byLiveness =
        properties.stream()
            .collect(Collectors.partitioningBy(each -> each.kind() == Property.Kind.LIVENESS));
    List<Property> safety = requireNonNull(byLiveness.get(false));
    List<Property> liveness = requireNonNull(byLiveness.get(true));
    DesignCheck check = new DesignCheck(design, limits);

    TlcReport report = check.run(safety, limits.workers(), COVERAGE);
    if (!report.isComplete()) {
      return report.violation().isPresent() ? check.gravest(safety, report) : report.inconclusive();
    }
    Optional<Outcome> failure = liveness.isEmpty() ? Optional.empty() : check.liveness(liveness);
    if (failure.isPresent()) {
      return failure.get().withHeld(Property.names(safety));
    }
    return report
        .describe(Outcome.holds(report.engine() + " searched every state of the spec."))
        .withHeld(Property.names(properties))
        .withNeverTaken(report.neverTaken())
        .withNotes(check.switchedOff(report.neverTaken()));
  }

  static String summary(TlcReport report, Trace trace, boolean isShortest) {
    if (trace.loops()) {
      return report.engine() + " found an endless run that refutes it.";
    }
    return report.engine()
        + (isShortest ? " found a shortest" : " found a")
        + " counterexample, of "
        + trace.length()
        + ".";
  }

  private TlcReport run(List<Property> properties, int workers, List<String> options) {
    return TlcProcess.run(CollectorModel.of(design, properties), workers, options, limits);
  }

  /**
   * An invariant breaks some steps before the harm that it guards against, and the harm is what a
   * user needs to see. So search again, a kind at a time, on one worker, which finds a shortest
   * run.
   */
  private Outcome gravest(List<Property> safety, TlcReport first) {
    Map<Property.Kind, List<Property>> kinds =
        safety.stream()
            .collect(Collectors.groupingBy(Property::kind, TreeMap::new, Collectors.toList()));
    if (kinds.size() == 1 && limits.workers() == 1) {
      return confirm(first, nameIn(first, safety), true);
    }
    List<String> held = new ArrayList<>();
    for (List<Property> kind : kinds.values()) {
      TlcReport report = run(kind, 1, List.of());
      if (report.violation().isPresent()) {
        return confirm(report, nameIn(report, kind), true).withHeld(held);
      }
      if (!report.isComplete()) {
        break;
      }
      held.addAll(Property.names(kind));
    }
    return confirm(first, nameIn(first, safety), false)
        .withNotes(List.of("The search for a shorter or graver counterexample did not finish."));
  }

  /** TLC gives a position, not a name, for the step formula inside the refinement. */
  private static Property nameIn(TlcReport report, List<Property> checked) {
    String name = report.violation().orElseThrow().property();
    return checked.stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .orElse(
            name.contains("AbstractCollector") ? Property.REFINES : Property.CONTENTS_PRESERVED);
  }

  /** Empty if all hold. TLC does not say which one fails, but its loop shows that on the Java. */
  private Optional<Outcome> liveness(List<Property> properties) {
    TlcReport report = run(properties, 1, LIVENESS_AT_THE_END);
    if (report.isComplete() && report.checkedLiveness()) {
      return Optional.empty();
    }
    if (report.violation().isEmpty()) {
      return Optional.of(report.inconclusive());
    }
    Trace loop = report.violation().get().trace();
    for (Property suspect : properties) {
      if (Replayer.replay(design, loop, List.of(suspect)).verdict() == Verdict.VIOLATED) {
        return Optional.of(confirm(report, suspect, false));
      }
    }
    return Optional.of(confirm(report, properties.get(0), false));
  }

  private Outcome confirm(TlcReport report, Property property, boolean isShortest) {
    Trace trace = report.violation().orElseThrow().trace();
    Outcome onJava = Replayer.replay(design, trace, List.of(property));
    boolean confirmed = onJava.verdict() == Verdict.VIOLATED;
    Outcome outcome =
        Outcome.violated(
                property.name(), summary(report, trace, isShortest), onJava.trace().orElse(trace))
            .withExplanation(onJava.explanation())
            .withConfirmation(confirmed);
    if (!confirmed) {
      outcome.withNotes(List.of("The Java does not confirm it. " + onJava.summary()));
    }
    return report.describe(outcome);
  }

  private List<String> switchedOff(List<String> neverTaken) {
    List<String> absent = new ArrayList<>(neverTaken);
    absent.removeAll(new Subject(design, List.of()).actionNames());
    return absent.isEmpty()
        ? List.of()
        : List.of("These settings have no use for " + String.join(", ", absent) + ".");
  }
}
