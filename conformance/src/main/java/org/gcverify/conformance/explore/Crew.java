package org.gcverify.conformance.explore;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.gcverify.conformance.judge.Thrown;

/** The threads of a search, which work in rounds. */
final class Crew implements AutoCloseable {
  static final String OUT_OF_MEMORY = "Memory ran out; the JVM's -Xmx option gives it more.";

  /** One worker's part of a round. */
  interface Share {
    void run(int worker) throws InterruptedException;
  }

  private final int size;
  private final ExecutorService pool;

  Crew(int size) {
    this.size = size;
    this.pool = Executors.newFixedThreadPool(size);
  }

  /** Runs a task once with each worker's number, and returns when all have finished. */
  void together(Share task) {
    try {
      List<Future<Object>> shares =
          pool.invokeAll(IntStream.range(0, size).mapToObj(worker -> call(task, worker)).toList());
      for (Future<Object> share : shares) {
        share.get();
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the search was interrupted", interrupted);
    } catch (ExecutionException failed) {
      Throwable cause = Thrown.ofStep(requireNonNull(failed.getCause()));
      throw new IllegalStateException("a state could not be judged: " + cause, cause);
    }
  }

  private static Callable<Object> call(Share task, int worker) {
    return () -> {
      task.run(worker);
      return worker;
    };
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
