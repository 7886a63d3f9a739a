package org.gcverify.logs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gcverify.common.input.Place;
import org.gcverify.common.input.TextFile;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.text.OutcomeText;

/** Shorthand for tests. */
final class Logs {
  private Logs() {}

  static Outcome validate(byte[] log) {
    return Validator.validate(new ByteArrayInputStream(log), Place.of("log"), "", Limits.none(1));
  }

  static Outcome validate(String log) {
    return validate(log.getBytes(UTF_8));
  }

  /** Such as "alloc A; store A f B weak=true thread=t1; free B". A "-" is null. */
  static String of(String events) {
    return Stream.of(events.strip().split(";\\s+"))
        .map(Logs::event)
        .collect(Collectors.joining("\n"));
  }

  /** The same, after a header. */
  static String ofVersion2(String header, String events) {
    return of("log version=2 " + header + "; " + events);
  }

  private static String event(String text) {
    List<String> words = List.of(text.split(" +"));
    Iterator<String> keys =
        List.of(
                (switch (words.get(0)) {
                      case "root" -> "slot value";
                      case "store", "expect", "clear" -> "obj field value";
                      default -> "obj to";
                    })
                    .split(" "))
            .iterator();
    StringJoiner json = new StringJoiner(",", "{", "}").add("\"op\":\"" + words.get(0) + "\"");
    for (String word : words.subList(1, words.size())) {
      String[] pair = word.contains("=") ? word.split("=") : new String[] {keys.next(), word};
      json.add(
          "\""
              + pair[0]
              + "\":"
              + (pair[1].equals("-")
                  ? "null"
                  : pair[1].matches("true|\\d+") ? pair[1] : "\"" + pair[1] + "\""));
    }
    return json.toString();
  }

  static String textOf(Outcome outcome) {
    return String.join("\n", OutcomeText.of(outcome));
  }

  static String example(String name) {
    return TextFile.read(Path.of("../examples/logs/" + name + ".jsonl"), 1);
  }
}
