package org.gcverify.cli.report;

import java.time.Instant;
import java.util.List;
import org.gcverify.cli.plan.Inputs;
import org.gcverify.cli.plan.Level;
import org.gcverify.cli.plan.Shard;
import org.gcverify.common.result.Verdict;

/**
 * The certificates of one run of {@code certify}, or of all its shards.
 *
 * @param jpf the digest of each Java PathFinder that was at hand
 */
public record Report(
    String version,
    Instant created,
    Level level,
    Shard shard,
    Inputs inputs,
    List<String> jpf,
    List<Certificate> certificates) {
  /** In place of "holds", where not everything was checked. */
  public static final String IN_PART = "holds in part";

  public boolean isPartial() {
    return !isWhole() || certificates.stream().anyMatch(Certificate::isPartial);
  }

  public String heading() {
    return verdict() == Verdict.HOLDS && isPartial() ? IN_PART : verdict().toString();
  }

  public boolean isWhole() {
    return shard.count() == 1;
  }

  /** A shard answers for its own runs only. */
  public Verdict verdict() {
    return certificates.stream()
        .filter(each -> isWhole() || each.hasRuns())
        .map(Certificate::verdict)
        .reduce(Verdict::and)
        .orElse(Verdict.INCONCLUSIVE);
  }

  /** What a reader must know of a shard. */
  public String partiality() {
    return "This is shard %s. Its verdict covers only the runs that it lists; 'gcverify merge' gives the whole."
        .formatted(shard);
  }

  public boolean hasRun(Engine engine) {
    return certificates.stream()
        .flatMap(Certificate::allRuns)
        .anyMatch(run -> run.engine() == engine);
  }
}
