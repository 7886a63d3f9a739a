package org.gcverify.common.result;

import java.nio.file.Path;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Public API: what an engine may use. A plugin may ask {@link #expired}; the rest is for gcverify.
 *
 * @param deadline when to give up; null for never
 * @param tlcJar a TLC to run in place of the bundled one
 * @param progress hears a line now and then
 */
public record Limits(
    @Nullable Instant deadline, int workers, @Nullable Path tlcJar, Consumer<String> progress) {
  /** No deadline, no progress, and the bundled TLC. */
  public static Limits none(int workers) {
    return new Limits(null, workers, null, line -> {});
  }

  public Limits withWorkers(int count) {
    return new Limits(deadline, count, tlcJar, progress);
  }

  public boolean expired() {
    return deadline != null && !Instant.now().isBefore(deadline);
  }
}
