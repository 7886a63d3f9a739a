package org.gcverify.cli.report;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.result.Verdict;

/**
 * All the evidence on one design.
 *
 * @param target what the user called it
 * @param omissions what was not run, and why
 */
public record Certificate(
    String target,
    Design design,
    List<Property> properties,
    List<Evidence> evidence,
    List<Necessity> necessity,
    List<String> omissions) {

  public Verdict verdict() {
    return Stream.concat(
            evidence.stream().map(each -> each.outcome().verdict()),
            necessity.stream().map(each -> each.finding().effect()))
        .reduce(Verdict::and)
        .orElse(Verdict.INCONCLUSIVE);
  }

  /** The evidence that refutes the design, if any does. */
  public Optional<Evidence> refutation() {
    return evidence.stream()
        .filter(each -> each.outcome().verdict() == Verdict.VIOLATED)
        .findFirst();
  }

  /** What an engine showed of a property, at the design's own bounds; empty if nothing. */
  public Optional<Verdict> verdictOn(Property property, Evidence.Engine engine) {
    for (Evidence each : evidence) {
      if (each.engine() == engine && each.design().changesFrom(design).isEmpty()) {
        if (each.outcome().held().contains(property.name())) {
          return Optional.of(Verdict.HOLDS);
        }
        if (each.outcome().property().equals(Optional.of(property.name()))) {
          return Optional.of(Verdict.VIOLATED);
        }
      }
    }
    return Optional.empty();
  }

  Stream<Evidence> allRuns() {
    return Stream.concat(
        evidence.stream(),
        necessity.stream()
            .flatMap(
                each -> Stream.concat(Stream.ofNullable(each.onSpec()), Stream.of(each.onJava()))));
  }
}
