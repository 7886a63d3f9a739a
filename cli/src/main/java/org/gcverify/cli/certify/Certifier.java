package org.gcverify.cli.certify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.gcverify.cli.report.Certificate;
import org.gcverify.cli.report.Evidence;
import org.gcverify.cli.report.Necessity;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.explore.Witnesses;
import org.gcverify.conformance.jpf.JpfCheck;
import org.gcverify.conformance.timing.Application;
import org.jspecify.annotations.Nullable;

/**
 * The chain of evidence on one design, as jobs that can run in any order and on any machine. Each
 * gives a part of the certificate. All begin from the explorer's result, which takes seconds.
 */
public final class Certifier {
  private final Request request;
  private final Design design;
  private final Level level;
  private final Engines engines;
  private final boolean requiresJpf;
  private @Nullable Certificate explored;

  /** Without a usable Java PathFinder that evidence is left out, unless it is required. */
  public Certifier(Request request, Level level, Engines engines, boolean requiresJpf) {
    this.request = request;
    this.design = request.design();
    this.level = level;
    this.engines = engines;
    // No other engine can settle a design whose barriers are open.
    this.requiresJpf = requiresJpf || !Safeguard.ATOMIC_BARRIER.isPresentIn(design);
  }

  /** The same list on every machine, whatever is installed there. */
  List<Supplier<Certificate>> jobs() {
    List<Supplier<Certificate>> jobs = new ArrayList<>(List.of(this::explore, this::checkSpec));
    List<Supplier<Certificate>> unlessRefuted =
        new ArrayList<>(
            List.of(
                this::conform, this::exploreLarger, this::prove, this::checkThreads, this::survey));
    for (Safeguard safeguard : design.collector().safeguards()) {
      if (safeguard.isPresentIn(design) && isWanted(safeguard.keeps())) {
        unlessRefuted.add(
            () -> request.blank().with(new Removal(design, safeguard, level, engines).test()));
      }
    }
    unlessRefuted.forEach(job -> jobs.add(() -> isRefuted() ? request.blank() : job.get()));
    if (design.collector().hasTiming() && Application.isStatedIn(design)) {
      jobs.add(() -> request.blank().with(engines.timing(design)));
    }
    return jobs;
  }

  private synchronized Certificate explore() {
    if (explored == null) {
      List<Property> onJava = request.only(Property::isJudgedOnJava);
      Certificate part = request.blank();
      if (!onJava.isEmpty()) {
        part = part.with(engines.explore(design, onJava));
      }
      if (part.refutation().isPresent()) {
        part = part.omitting("The design is refuted, so the rest of the chain was not run.");
      }
      List<Property> unchecked = new ArrayList<>(design.claims());
      unchecked.removeAll(request.properties());
      explored =
          unchecked.isEmpty()
              ? part
              : part.omitting("Left out by --property: " + names(unchecked) + ".");
    }
    return explored;
  }

  private Certificate checkSpec() {
    if (!design.collector().hasSpec()) {
      return request.blank().omitting("The collector has no spec.");
    }
    List<Property> cut =
        request.only(each -> !isRefuted() && isTooLarge(level.mostForTlc(design, each)));
    List<Property> whole = request.only(each -> !cut.contains(each));
    Certificate part =
        whole.isEmpty() ? request.blank() : request.blank().with(engines.check(design, whole));
    if (cut.isEmpty()) {
      return part;
    }
    for (Design smaller : smaller()) {
      // A smaller design may lack the part that gives a property.
      List<Property> kept =
          cut.stream()
              .filter(each -> smaller.claims().contains(each) || !design.claims().contains(each))
              .toList();
      part = kept.isEmpty() ? part : part.with(engines.check(smaller, kept));
    }
    return part.omitting(onlySmaller("TLC checked " + (whole.isEmpty() ? "the spec" : names(cut))));
  }

  private Certificate conform() {
    if (!design.collector().hasSpec()) {
      return request.blank();
    }
    if (!isTooLarge(level.mostForTlc)) {
      return request.blank().with(engines.conform(design));
    }
    Certificate part = request.blank();
    for (Design smaller : smaller()) {
      part = part.with(engines.conform(smaller));
    }
    return part.omitting(onlySmaller("the spec was compared with the Java"));
  }

  private Certificate exploreLarger() {
    List<Property> ofOneState = request.only(Property::isOfOneState);
    Certificate part = request.blank();
    if (ofOneState.isEmpty()) {
      return part;
    }
    if (states() > level.mostToEnlarge) {
      return part.omitting("The design is too large for this level to explore larger bounds.");
    }
    for (Design larger : design.collector().larger(design)) {
      Evidence run = engines.exploreReduced(larger, ofOneState, level.mostOfLarger);
      part =
          Engines.outgrew(run.outcome(), level.mostOfLarger)
              ? part.omitting(
                  "With %s the explorer did not finish, so nothing is claimed there. %s"
                      .formatted(larger.changesFrom(design), run.outcome().summary()))
              : part.with(run);
      if (part.refutation().isPresent()) {
        break;
      }
    }
    return part;
  }

  /** A theorem is about a protocol. That the design refines it is checked within small bounds. */
  private Certificate prove() {
    Optional<String> theorem = design.collector().theorem(design);
    if (theorem.isEmpty()) {
      return request
          .blank()
          .omitting("No theorem covers this design, so it is checked within bounds only.");
    }
    if (!request.asksForEverything()) {
      return request
          .blank()
          .omitting("Left out by --property: the proof of theorem " + theorem.get() + ".");
    }
    return request
        .blank()
        .with(engines.prove(design, theorem.get()))
        .with(engines.check(design.forThreads(), List.of(Property.REFINES_PROTOCOL)))
        .omitting(
            "Theorem %s is about a protocol. That this design refines it is checked within bounds only."
                .formatted(theorem.get()));
  }

  private Certificate checkThreads() {
    List<Property> harms = request.only(JpfCheck.HARMS::contains);
    Optional<String> lack = engines.whyNoJpf();
    if (!requiresJpf && (lack.isPresent() || harms.isEmpty())) {
      return request
          .blank()
          .omitting(
              "Java PathFinder: not run. " + lack.orElse("It judges none of these properties."));
    }
    Certificate part =
        request
            .blank()
            .with(engines.jpf(design.forThreads(), harms.isEmpty() ? JpfCheck.HARMS : harms));
    if (part.refutation().isPresent()
        || lack.isPresent()
        || !harms.equals(JpfCheck.HARMS)
        || !Safeguard.ATOMIC_BARRIER.isPresentIn(design)) {
      return part;
    }
    Design open = Safeguard.ATOMIC_BARRIER.removeFrom(design).forThreads();
    return part.with(
        new Necessity(
            Safeguard.ATOMIC_BARRIER, open.changesFrom(design), null, engines.jpf(open, harms)));
  }

  /** What helps a reader to weigh the rest: which actions are taken, and which races occur. */
  private Certificate survey() {
    boolean hasRaces = Witnesses.existFor(design) && states() <= level.mostOfLarger;
    return request
        .blank()
        .with(
            engines.coverage(design, level.mostOfLarger),
            hasRaces ? engines.witnesses(design) : null);
  }

  /** A safeguard's property may be one that only its stresses make the design claim. */
  private boolean isWanted(Property property) {
    return request.properties().contains(property)
        || (request.asksForEverything() && !design.claims().contains(property));
  }

  private boolean isRefuted() {
    return explore().refutation().isPresent();
  }

  private long states() {
    return explore().evidence().stream().mapToLong(run -> Engines.statesOf(run.outcome())).sum();
  }

  private boolean isTooLarge(int mostStates) {
    return states() > mostStates && !smaller().isEmpty();
  }

  private List<Design> smaller() {
    return smallerThan(design);
  }

  static List<Design> smallerThan(Design design) {
    return design.collector().smaller(design).stream()
        .filter(each -> !each.changesFrom(design).isEmpty())
        .toList();
  }

  private String onlySmaller(String what) {
    return "At this level, %s only with %s. --level deep takes the design's own bounds."
        .formatted(
            what,
            smaller().stream()
                .map(each -> each.changesFrom(design))
                .collect(Collectors.joining(" and with ")));
  }

  private static String names(List<Property> properties) {
    return String.join(", ", Property.names(properties));
  }
}
