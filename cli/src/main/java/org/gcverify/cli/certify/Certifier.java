package org.gcverify.cli.certify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.gcverify.cli.plan.Level;
import org.gcverify.cli.prove.Proofs;
import org.gcverify.cli.report.Certificate;
import org.gcverify.cli.report.Engine;
import org.gcverify.cli.report.Evidence;
import org.gcverify.cli.report.Necessity;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.text.OutcomeText;
import org.gcverify.conformance.adequacy.Ablation;
import org.gcverify.conformance.adequacy.CoveringDesigns;
import org.gcverify.conformance.adequacy.JpfDesigns;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.explore.Coverage;
import org.gcverify.conformance.explore.Witnesses;
import org.gcverify.conformance.jpf.JpfCheck;
import org.gcverify.conformance.tlc.CollectorModel;
import org.gcverify.proofs.Library;
import org.jspecify.annotations.Nullable;

/**
 * The chain of evidence on one design, as jobs that can run in any order and on any machine. Each
 * gives a part of the certificate. All begin from the explorer's result, which takes seconds.
 */
public final class Certifier {
  /** A user's collector may keep scratch data in static fields, so its jobs take turns. */
  private static final Object TURN_OF_A_PLUGIN = new Object();

  private final Request request;
  private final Design design;
  private final Level level;
  private final Engines engines;
  private final boolean requiresJpf;
  private final Safeguards safeguards;
  private final BiConsumer<Design, Outcome> addToTiming;
  private @Nullable Certificate explored;

  /** Without a usable Java PathFinder that evidence is left out, unless it is required. */
  public Certifier(
      Request request,
      Level level,
      Engines engines,
      boolean requiresJpf,
      BiConsumer<Design, Outcome> addToTiming) {
    this.addToTiming = addToTiming;
    this.request = request;
    this.design = request.design();
    this.level = level;
    this.engines = engines;
    this.safeguards = new Safeguards(request, level, engines);
    // No other engine can settle a design whose barriers are open.
    this.requiresJpf = requiresJpf || design.opensBarriers();
    design.collector().theorem(design).ifPresent(this::requireProtocolOf);
  }

  /** The same list on every machine, whatever is installed there. */
  List<Supplier<Certificate>> jobs() {
    List<Supplier<Certificate>> jobs = new ArrayList<>(List.of(this::explore, this::checkSpec));
    List<Supplier<Certificate>> unlessRefuted =
        new ArrayList<>(
            List.of(
                () -> new LargerBounds(request, level, engines).explore(explore()),
                this::prove,
                this::checkThreads,
                this::survey,
                () -> new LargerBounds(request, level, engines).sample()));
    safeguards.wanted().forEach(each -> unlessRefuted.add(() -> safeguards.test(each)));
    unlessRefuted.forEach(job -> jobs.add(() -> isRefuted() ? request.blank() : job.get()));
    if (request.hasTiming()) {
      jobs.add(this::time);
    }
    return design.collector().isBuiltIn() ? jobs : jobs.stream().map(Certifier::inTurn).toList();
  }

  private static Supplier<Certificate> inTurn(Supplier<Certificate> job) {
    return () -> {
      synchronized (TURN_OF_A_PLUGIN) {
        return job.get();
      }
    };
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
              : part.omitting("Left out by --property: " + OutcomeText.names(unchecked) + ".");
    }
    return explored;
  }

  private Certificate time() {
    Evidence timing = engines.timing(design);
    addToTiming.accept(design, timing.outcome());
    return request.blank().with(timing);
  }

  private Certificate checkSpec() {
    if (!design.collector().hasSpec()) {
      return request.omitting("The collector has no spec.");
    }
    return isRefuted()
        ? request.blank().with(engines.check(design, request.properties()))
        : new SpecRuns(request, level, engines, safeguards).run();
  }

  /** A theorem is about a protocol. That the design refines it is checked within small bounds. */
  private Certificate prove() {
    Optional<String> theorem = design.collector().theorem(design);
    if (theorem.isEmpty()) {
      return request.omitting(
          "No theorem covers this design, so it is checked within bounds only.");
    }

    if (!request.asksForEverything()) {
      return request.omitting(
          "Left out by --property: the proof of theorem " + theorem.get() + ".");
    }
    return request
        .blank()
        .with(engines.prove(design, theorem.get()))
        .omitting(
            "Theorem %s is about a protocol. That this design refines it is checked within bounds only."
                .formatted(theorem.get()));
  }

  private void requireProtocolOf(String theorem) {
    Optional<String> protocol = Library.protocolOf(Proofs.named(theorem).name());
    if (protocol.isEmpty()
        || !protocol.equals(
            CollectorModel.definitions(design).moduleRefinedBy(Property.REFINES_PROTOCOL.name()))) {
      throw new BadInput(
          Place.of(design.collector().source().origin().getName()),
          "to cite theorem %s, define RefinesProvedProtocol as Proved!Spec, where Proved is an INSTANCE of %s"
              .formatted(theorem, protocol.orElse("a protocol")));
    }
  }

  private Certificate checkThreads() {
    List<Property> harms = request.only(JpfCheck.HARMS::contains);
    Optional<String> lack = engines.whyNoJpf();
    if (!requiresJpf && (lack.isPresent() || harms.isEmpty())) {
      return request.omitting(
          "Java PathFinder: not run. " + lack.orElse("It judges none of these properties."));
    }
    List<Property> judged = harms.isEmpty() ? JpfCheck.HARMS : harms;
    Certificate part =
        lack.isPresent()
            ? request.blank().with(engines.jpf(design.forThreads(), judged))
            : runThreads(judged);
    if (part.refutation().isPresent()
        || lack.isPresent()
        || !harms.equals(JpfCheck.HARMS)
        || design.collector().isConcurrent()
        || design.opensBarriers()) {
      return part;
    }
    Design open = Safeguard.ATOMIC_BARRIER.removeFrom(design).forThreads();
    return part.with(
        new Necessity(
            Safeguard.ATOMIC_BARRIER, open.changesFrom(design), null, engines.jpf(open, harms)));
  }

  private Certificate runThreads(List<Property> harms) {
    List<Ablation> ablations = safeguards.necessary(JpfDesigns::judges);
    CoveringDesigns cover =
        engines.cover(
            "threads " + Property.names(request.properties()) + " " + level,
            design,
            limits ->
                JpfDesigns.cover(design, ablations, harms, level.mostToCoverOnThreads, limits));
    Certificate part = request.blank().with(cover.blindSpotsOf(Engine.JPF.command()));
    for (CoveringDesigns.Member member : cover.members()) {
      if (part.refutation().isEmpty()) {
        part = part.with(engines.jpf(member.design().pinned(), harms));
      }
    }
    return part;
  }

  /** What helps a reader to weigh the rest: which actions are taken, and which races occur. */
  private Certificate survey() {
    boolean hasRaces = Witnesses.existFor(design) && states() <= level.mostOfLarger;
    Coverage coverage = engines.coverage(design, level.mostOfLarger);
    return request.blank().with(coverage, hasRaces ? engines.witnesses(design) : null);
  }

  private boolean isRefuted() {
    return explore().refutation().isPresent();
  }

  private long states() {
    return explore().evidence().stream().mapToLong(run -> run.outcome().states()).sum();
  }
}
