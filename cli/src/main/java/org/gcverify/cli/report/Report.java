package org.gcverify.cli.report;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.gcverify.cli.output.Version;
import org.gcverify.conformance.result.Verdict;

/** The certificates of one run of {@code certify}. */
public record Report(String version, Instant created, List<Certificate> certificates) {
  public static Report of(List<Certificate> certificates) {
    return new Report(
        Version.number(), Instant.now().truncatedTo(ChronoUnit.SECONDS), certificates);
  }

  public Verdict verdict() {
    return certificates.stream()
        .map(Certificate::verdict)
        .reduce(Verdict::and)
        .orElse(Verdict.INCONCLUSIVE);
  }
}
