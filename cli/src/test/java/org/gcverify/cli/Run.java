package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;

/** One command, run in this JVM. */
record Run(int exit, String out, String err) {
  /** The words of a command line; any further arguments may have spaces in them. */
  static Run of(String words, Object... more) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] arguments =
        Stream.concat(Stream.of(words.split(" ")), Stream.of(more).map(Object::toString))
            .toArray(String[]::new);
    int exit = Main.run(new PrintWriter(out, true), new PrintWriter(err, true), arguments);
    return new Run(exit, out.toString(), err.toString());
  }

  JsonNode json() {
    try {
      return new ObjectMapper()
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .readTree(out);
    } catch (JsonProcessingException malformed) {
      throw new AssertionError("not one JSON object: " + out + err, malformed);
    }
  }

  /** Exit 2, with one line that has the text. */
  void assertRefused(String message) {
    assertThat(err).contains(message).hasLineCount(1);
    assertThat(exit).isEqualTo(2);
    assertThat(out).isEmpty();
  }
}
