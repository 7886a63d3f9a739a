package org.gcverify.cli.report;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.explore.Coverage;
import org.gcverify.conformance.explore.Witnesses;
import org.gcverify.conformance.result.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * The evidence on one design: all of it, or the part that some jobs gave.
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
    List<String> omissions,
    @Nullable Coverage coverage,
    @Nullable Witnesses witnesses) {
  public static Certificate blank(String target, Design design, List<Property> properties) {
    return new Certificate(target, design, properties, List.of(), List.of(), List.of(), null, null);
  }

  public Certificate with(Evidence run) {
    return and(
        new Certificate(
            target, design, properties, List.of(run), List.of(), List.of(), null, null));
  }

  public Certificate with(Necessity test) {
    return and(
        new Certificate(
            target, design, properties, List.of(), List.of(test), List.of(), null, null));
  }

  public Certificate with(Coverage actions, @Nullable Witnesses races) {
    return new Certificate(
        target, design, properties, evidence, necessity, omissions, actions, races);
  }

  public Certificate omitting(String what) {
    return and(
        new Certificate(
            target, design, properties, List.of(), List.of(), List.of(what), null, null));
  }

  /** This part, and then another. */
  public Certificate and(Certificate more) {
    return new Certificate(
        target,
        design,
        properties,
        Stream.concat(evidence.stream(), more.evidence.stream()).toList(),
        Stream.concat(necessity.stream(), more.necessity.stream()).toList(),
        Stream.concat(omissions.stream(), more.omissions.stream()).toList(),
        coverage != null ? coverage : more.coverage,
        witnesses != null ? witnesses : more.witnesses);
  }

  public boolean isBlank() {
    return !hasRuns() && omissions.isEmpty() && coverage == null;
  }

  /** False only within a shard. */
  public boolean hasRuns() {
    return !evidence.isEmpty() || !necessity.isEmpty();
  }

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

  /** Relative to the report. */
  public String designFile() {
    return Commands.designFile(design);
  }

  Stream<Evidence> allRuns() {
    return Stream.concat(
        evidence.stream(), necessity.stream().flatMap(each -> each.runs().stream()));
  }
}
