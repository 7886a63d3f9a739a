package org.gcverify.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The texts that are packed into the jar for the report. */
public final class Resources {
  private Resources() {}

  public static String text(String name) {
    try (InputStream bytes =
        requireNonNull(Resources.class.getResourceAsStream("/org/gcverify/cli/" + name), name)) {
      return new String(bytes.readAllBytes(), UTF_8);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
