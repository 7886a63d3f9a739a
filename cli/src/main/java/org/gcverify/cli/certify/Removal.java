package org.gcverify.cli.certify;

import java.util.List;
import java.util.Optional;
import org.gcverify.cli.report.Evidence;
import org.gcverify.cli.report.Necessity;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.result.Trace;
import org.gcverify.conformance.result.Verdict;

/** Takes one safeguard away from a design, and has the explorer and TLC say what comes of it. */
record Removal(Design design, Safeguard safeguard, Level level, Engines engines) {
  Necessity test() {
    Evidence onJava = onJava();
    return new Necessity(
        safeguard,
        onJava.design().changesFrom(design),
        design.collector().hasSpec() ? onSpec(onJava) : null,
        onJava);
  }

  private Evidence onJava() {
    List<Property> kept = List.of(safeguard.keeps());
    Evidence plain = engines.explore(safeguard.removeFrom(design), kept);
    Design stressed = safeguard.stress(design);
    if (plain.outcome().verdict() != Verdict.HOLDS || stressed.changesFrom(design).isEmpty()) {
      return plain;
    }
    Evidence second = engines.explore(safeguard.removeFrom(stressed), kept);
    if (second.outcome().verdict() != Verdict.VIOLATED) {
      return second.outcome().verdict() == Verdict.HOLDS ? plain : second;
    }
    // A failure there counts only if the safeguard prevents it.
    Evidence control = engines.explore(stressed, kept);
    return switch (control.outcome().verdict()) {
      case HOLDS -> second;
      case VIOLATED -> plain;
      case INCONCLUSIVE -> control;
    };
  }

  private Evidence onSpec(Evidence onJava) {
    Design without = onJava.design();
    Optional<Trace> counterexample = onJava.outcome().trace();
    if (counterexample.isPresent()) {
      return engines.checkAlong(counterexample.get(), without, safeguard.keeps());
    }
    int mostStates = level.mostForTlc(design, safeguard.keeps());
    Design searched =
        Certifier.smallerThan(without).stream()
            .filter(
                each ->
                    Engines.statesOf(onJava.outcome()) > mostStates
                        && each.claims().contains(safeguard.keeps()))
            .findFirst()
            .orElse(without);
    return engines.check(searched, List.of(safeguard.keeps()));
  }
}
