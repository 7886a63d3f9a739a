package org.gcverify.cli.certify;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.gcverify.cli.output.Version;
import org.gcverify.cli.plan.Inputs;
import org.gcverify.cli.plan.Level;
import org.gcverify.cli.plan.Shard;
import org.gcverify.cli.report.Certificate;
import org.gcverify.cli.report.Report;

/**
 * What one run of {@code certify} has done, or several together.
 *
 * @param jobs how many there are in all shards
 * @param jpf the digest of each Java PathFinder that was at hand
 */
public record Work(
    List<Request> requests,
    Level level,
    Inputs inputs,
    Shard shard,
    int jobs,
    List<Part> parts,
    List<String> jpf) {
  /** The result of a job, for the request at an index. */
  public record Part(int job, int request, Certificate certificate) {}

  /** Whether two shards belong together. */
  boolean hasPlanOf(Work other) {
    return Stored.text(List.of(requests, level, jobs, shard.count()))
        .equals(Stored.text(List.of(other.requests, other.level, other.jobs, other.shard.count())));
  }

  public Report report() {
    SortedMap<Integer, Certificate> joined = new TreeMap<>();
    // The first job can come twice: a shard with nothing else to run does it too.
    SortedMap<Integer, Part> byJob = new TreeMap<>();
    parts.forEach(part -> byJob.putIfAbsent(part.job(), part));
    byJob.values().stream()
        .filter(part -> !part.certificate().isBlank())
        .forEach(part -> joined.merge(part.request(), part.certificate(), Certificate::and));
    return new Report(
        Version.number(),
        Instant.now().truncatedTo(ChronoUnit.SECONDS),
        level,
        shard,
        inputs,
        jpf,
        List.copyOf(joined.values()));
  }
}
