package org.gcverify.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gcverify.conformance.conform.Conformance;
import org.gcverify.conformance.conform.Simulation;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.explore.Explorer;
import org.gcverify.conformance.jpf.JpfCheck;
import org.gcverify.conformance.jpf.JpfHome;
import org.gcverify.conformance.result.Figure;
import org.gcverify.conformance.result.Limits;
import org.gcverify.conformance.result.Outcome;
import org.gcverify.conformance.result.Verdict;
import org.gcverify.conformance.tlc.DesignCheck;
import org.jspecify.annotations.Nullable;

/** Runs the chain of evidence on one design, the quickest engine first. */
public final class Certifier {
  /** One more object or thread multiplies the states by up to some hundred. */
  private static final long MOST_STATES_TO_ENLARGE = 200_000;

  /** For liveness and history, TLC covers about 1,000 of the Java's states a second. */
  private static final long MOST_STATES_FOR_SLOW_PROPERTIES = 50_000;

  private final String target;
  private final Design design;
  private final List<Property> properties;
  private final Limits limits;
  private final @Nullable JpfHome jpf;
  private final boolean requiresJpf;
  private final List<Evidence> evidence = new ArrayList<>();
  private final List<Necessity> necessity = new ArrayList<>();
  private final List<String> omissions = new ArrayList<>();

  /** Without a usable {@code jpf} that evidence is left out, unless it is required. */
  public Certifier(
      String target,
      Design design,
      List<Property> properties,
      Limits limits,
      @Nullable JpfHome jpf,
      boolean requiresJpf) {
    this.jpf = jpf;
    // No other engine can settle a design whose barriers are open.
    this.requiresJpf = requiresJpf || !Safeguard.ATOMIC_BARRIER.isPresentIn(design);
    this.target = target;
    this.design = design;
    this.properties = properties;
    this.limits = limits;
  }

  public Certificate certify() {
    List<Property> onJava = properties.stream().filter(Property::isJudgedOnJava).toList();
    if (!onJava.isEmpty()) {
      evidence.add(explore(design, onJava));
    }
    if (design.collector().hasSpec()) {
      checkSpec();
    } else {
      omissions.add("The collector has no spec.");
    }
    if (!isRefuted() && design.collector().hasSpec()) {
      announce(Evidence.Engine.CONFORM, design);
      Outcome conformance =
          Conformance.check(design, Conformance.MOST_STATES, Simulation.DEFAULT, limits);
      evidence.add(new Evidence(Evidence.Engine.CONFORM, design, conformance));
    }
    List<Property> ofOneState = properties.stream().filter(Property::isOfOneState).toList();
    if (!isRefuted() && !ofOneState.isEmpty()) {
      exploreLarger(ofOneState);
    }
    if (!isRefuted()) {
      prove();
      checkThreads();
    }
    if (isRefuted()) {
      omissions.add("The design is refuted, so the rest of the chain was not run.");
    } else {
      testSafeguards();
    }
    List<Property> unchecked = new ArrayList<>(design.claims());
    unchecked.removeAll(properties);
    if (!unchecked.isEmpty()) {
      omissions.add(
          "Left out by --property: " + String.join(", ", Property.names(unchecked)) + ".");
    }
    return new Certificate(target, design, properties, evidence, necessity, omissions);
  }

  private void checkSpec() {
    List<Property> slow = properties.stream().filter(design.collector()::isSlowInTlc).toList();
    Design smaller = design.collector().smaller(design);
    if (isRefuted()
        || statesExplored() <= MOST_STATES_FOR_SLOW_PROPERTIES
        || slow.isEmpty()
        || slow.equals(properties)
        || smaller.changesFrom(design).isEmpty()) {
      evidence.add(check(design, properties));
      return;
    }
    evidence.add(check(design, properties.stream().filter(each -> !slow.contains(each)).toList()));
    evidence.add(check(smaller, slow));
    omissions.add(
        "To save time, TLC checked %s only with %s. 'gcverify check' does so at the full bounds."
            .formatted(String.join(", ", Property.names(slow)), smaller.changesFrom(design)));
  }

  private long statesExplored() {
    return evidence.isEmpty()
        ? 0
        : evidence.get(0).outcome().figures().getOrDefault(Figure.DISTINCT_STATES, 0L);
  }

  private void exploreLarger(List<Property> onJava) {
    if (statesExplored() > MOST_STATES_TO_ENLARGE) {
      omissions.add("The design is large already, so no larger bounds were explored.");
      return;
    }
    for (Design larger : design.collector().larger(design)) {
      if (!isRefuted()) {
        evidence.add(explore(larger, onJava));
      }
    }
  }

  /** A theorem is about a protocol. That the design refines it is checked within small bounds. */
  private void prove() {
    Optional<String> theorem = design.collector().theorem(design);
    if (theorem.isEmpty()) {
      omissions.add("No theorem covers this design, so it is checked within bounds only.");
    } else if (properties.equals(design.claims())) {
      announce(Evidence.Engine.PROVE, design);
      evidence.add(
          new Evidence(
              Evidence.Engine.PROVE, design, Proofs.prove(Proofs.named(theorem.get()), limits)));
      evidence.add(check(design.forThreads(), List.of(Property.REFINES_PROTOCOL)));
      omissions.add(
          "Theorem %s is about a protocol. That this design refines it is checked within bounds only."
              .formatted(theorem.get()));
    }
  }

  private void checkThreads() {
    List<Property> harms = properties.stream().filter(JpfCheck.HARMS::contains).toList();
    Optional<String> lack = JpfCheck.whyUnavailable(jpf);
    if (!requiresJpf && (lack.isPresent() || harms.isEmpty())) {
      omissions.add(
          "Java PathFinder: not run. " + lack.orElse("It judges none of these properties."));
      return;
    }
    evidence.add(runJpf(design.forThreads(), harms.isEmpty() ? JpfCheck.HARMS : harms));
    if (!isRefuted()
        && lack.isEmpty()
        && harms.equals(JpfCheck.HARMS)
        && Safeguard.ATOMIC_BARRIER.isPresentIn(design)) {
      Design open = Safeguard.ATOMIC_BARRIER.removeFrom(design).forThreads();
      necessity.add(
          new Necessity(
              Safeguard.ATOMIC_BARRIER, open.changesFrom(design), null, runJpf(open, harms)));
    }
  }

  private Evidence runJpf(Design subject, List<Property> harms) {
    announce(Evidence.Engine.JPF, subject);
    return new Evidence(Evidence.Engine.JPF, subject, JpfCheck.check(subject, harms, jpf, limits));
  }

  private void testSafeguards() {
    for (Safeguard safeguard : design.collector().safeguards()) {
      if (safeguard.isPresentIn(design) && isWanted(safeguard.keeps())) {
        necessity.add(test(safeguard));
      }
    }
  }

  /** A safeguard's property may be one that only its stresses make the design claim. */
  private boolean isWanted(Property property) {
    return properties.contains(property)
        || (properties.equals(design.claims()) && !design.claims().contains(property));
  }

  private Necessity test(Safeguard safeguard) {
    List<Property> kept = List.of(safeguard.keeps());
    Evidence onJava = explore(safeguard.removeFrom(design), kept);
    Design stressed = safeguard.stress(design);
    if (onJava.outcome().verdict() == Verdict.HOLDS && !stressed.changesFrom(design).isEmpty()) {
      Evidence second = explore(safeguard.removeFrom(stressed), kept);
      // A failure there counts only if the safeguard prevents it.
      if (second.outcome().verdict() == Verdict.VIOLATED
          && explore(stressed, kept).outcome().verdict() == Verdict.HOLDS) {
        onJava = second;
      }
    }
    Design without = onJava.design();
    if (!design.collector().hasSpec()) {
      return new Necessity(safeguard, without.changesFrom(design), null, onJava);
    }
    announce(Evidence.Engine.CHECK, without);
    Outcome onSpec =
        onJava
            .outcome()
            .trace()
            .map(run -> DesignCheck.checkAlong(run, without, safeguard.keeps(), limits))
            .orElseGet(() -> DesignCheck.check(without, kept, limits));
    return new Necessity(
        safeguard,
        without.changesFrom(design),
        new Evidence(Evidence.Engine.CHECK, without, onSpec),
        onJava);
  }

  private Evidence explore(Design subject, List<Property> wanted) {
    announce(Evidence.Engine.EXPLORE, subject);
    return new Evidence(
        Evidence.Engine.EXPLORE, subject, Explorer.explore(subject, wanted, limits));
  }

  private Evidence check(Design subject, List<Property> wanted) {
    announce(Evidence.Engine.CHECK, subject);
    return new Evidence(Evidence.Engine.CHECK, subject, DesignCheck.check(subject, wanted, limits));
  }

  private void announce(Evidence.Engine engine, Design subject) {
    limits.progress().accept(target + ": " + engine.command() + " " + subject.changesFrom(design));
  }

  private boolean isRefuted() {
    return evidence.stream().anyMatch(each -> each.outcome().verdict() == Verdict.VIOLATED);
  }
}
