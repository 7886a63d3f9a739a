package org.gcverify.logs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import org.gcverify.common.input.Place;
import org.gcverify.common.input.TextFile;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;

/** Shorthand for tests. */
final class Logs {
  private Logs() {}

  static Outcome validate(byte[] log) {
    return Validator.validate(new ByteArrayInputStream(log), Place.of("log"), Limits.none(1));
  }

  static Outcome validate(String log) {
    return validate(log.getBytes(UTF_8));
  }

  static String example(String name) {
    return TextFile.read(Path.of("../examples/logs/" + name + ".jsonl"), 1);
  }
}
