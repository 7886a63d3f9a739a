package org.gcverify.common.result;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import org.gcverify.annotations.PublicApi;
import org.jspecify.annotations.Nullable;

/**
 * What an engine may use.
 *
 * @param deadline when to give up; null for never
 * @param workers how many threads may search
 * @param tlcJar a TLC to run in place of the bundled one
 * @param progress hears a line now and then
 */
@PublicApi
public record Limits(
    @Nullable Instant deadline, int workers, @Nullable Path tlcJar, Consumer<String> progress) {
  /** No deadline, no progress, and the bundled TLC. */
  public static Limits none(int workers) {
    return new Limits(null, workers, null, line -> {});
  }

  /** No time at all, in which a timing gives its bounds but makes no run of tasks. */
  public static Limits spent() {
    return new Limits(Instant.EPOCH, 1, null, line -> {});
  }

  public Limits withWorkers(int count) {
    return new Limits(deadline, count, tlcJar, progress);
  }

  /** With a deadline that is no further off than some time. */
  public Limits atMost(Duration time) {
    Instant soon = Instant.now().plus(time);
    return new Limits(
        deadline != null && deadline.isBefore(soon) ? deadline : soon, workers, tlcJar, progress);
  }

  /** Whether the deadline has passed, so that long work should stop. */
  @PublicApi
  public boolean expired() {
    return deadline != null && !Instant.now().isBefore(deadline);
  }
}
