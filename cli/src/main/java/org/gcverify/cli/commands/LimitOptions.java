package org.gcverify.cli.commands;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gcverify.cli.output.Terminal;
import org.gcverify.conformance.input.BadInput;
import org.gcverify.conformance.input.Place;
import org.gcverify.conformance.result.Limits;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what an engine may use. */
final class LimitOptions {
  private static final int MOST_WORKERS = 256;
  private static final Pattern DURATION =
      Pattern.compile("(\\d{1,9}(?:\\.\\d{1,3})?) ?(ms|s|m|min|h|)", Pattern.CASE_INSENSITIVE);

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "Give up, as inconclusive, after this long in all: 500ms, 90s, 10m or 2h.")
  private @Nullable String timeout;

  @Option(
      names = "--workers",
      paramLabel = "N",
      description = "Threads to search with (default: one a core).")
  private int workers = Math.min(MOST_WORKERS, Runtime.getRuntime().availableProcessors());

  /** Starts the clock. */
  Limits start(Terminal terminal, @Nullable Path tlcJar) {
    if (workers < 1 || workers > MOST_WORKERS) {
      throw new BadInput(
          Place.of("--workers"), "must be from 1 to " + MOST_WORKERS + ", not " + workers);
    }
    Instant deadline = timeout == null ? null : Instant.now().plus(parse(timeout));
    return new Limits(deadline, workers, tlcJar, terminal::progress);
  }

  private static Duration parse(String text) {
    Matcher parts = DURATION.matcher(text.strip());
    if (!parts.matches() || Double.parseDouble(parts.group(1)) == 0) {
      throw new BadInput(
          Place.of("--timeout"),
          BadInput.quote(text) + " is not a time such as 500ms, 90s, 10m or 2h");
    }
    Duration unit =
        switch (parts.group(2).toLowerCase(Locale.ROOT)) {
          case "ms" -> Duration.ofMillis(1);
          case "m", "min" -> Duration.ofMinutes(1);
          case "h" -> Duration.ofHours(1);
          default -> Duration.ofSeconds(1);
        };
    return Duration.ofMillis(Math.round(Double.parseDouble(parts.group(1)) * unit.toMillis()));
  }
}
