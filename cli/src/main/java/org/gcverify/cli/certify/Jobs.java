package org.gcverify.cli.certify;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.gcverify.cli.plan.Level;
import org.gcverify.cli.plan.Shard;
import org.gcverify.cli.report.Certificate;

/** Runs a shard's jobs, several at a time: most spend their time in starting a JVM, on one core. */
public final class Jobs {
  private Jobs() {}

  /** The jobs of all shards, not yet run. */
  public static List<Callable<Work.Part>> of(List<Certifier> certifiers) {
    List<Callable<Work.Part>> jobs = new ArrayList<>();
    for (int index = 0; index < certifiers.size(); index++) {
      int request = index;
      for (Supplier<Certificate> job : certifiers.get(index).jobs()) {
        int number = jobs.size();
        jobs.add(() -> new Work.Part(number, request, job.get()));
      }
    }
    return jobs;
  }

  public static List<Work.Part> run(
      List<Callable<Work.Part>> jobs, Shard shard, Level level, int workers) {
    ExecutorService pool = Executors.newFixedThreadPool(Math.min(workers, level.mostJobsAtOnce));
    try {
      CompletionService<Work.Part> done = new ExecutorCompletionService<>(pool);
      List<Future<Work.Part>> own =
          IntStream.range(0, jobs.size())
              .filter(shard::has)
              .mapToObj(jobs::get)
              .map(done::submit)
              .toList();
      List<Work.Part> parts = new ArrayList<>();
      while (parts.size() < own.size()) {
        parts.add(done.take().get());
      }
      // A verdict needs some run, and the first job's takes seconds.
      if (parts.stream().noneMatch(part -> part.certificate().hasRuns())) {
        parts.add(pool.submit(jobs.get(0)).get());
      }
      return parts;
    } catch (ExecutionException failed) {
      throw ExceptionUtils.asRuntimeException(failed.getCause());
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("certify was interrupted", interrupted);
    } finally {
      pool.shutdownNow();
    }
  }
}
