package org.gcverify.conformance.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import org.gcverify.conformance.Designs;
import org.gcverify.conformance.input.Place;
import org.gcverify.conformance.input.TextFile;
import org.gcverify.conformance.result.Outcome;

/** Shorthand for tests. */
final class Logs {
  private Logs() {}

  static Outcome validate(byte[] log) {
    return Validator.validate(new ByteArrayInputStream(log), Place.of("log"), Designs.ONE_WORKER);
  }

  static Outcome validate(String log) {
    return validate(log.getBytes(UTF_8));
  }

  static String example(String name) {
    return TextFile.read(Designs.ROOT.resolve("examples/logs/" + name + ".jsonl"), 1);
  }
}
