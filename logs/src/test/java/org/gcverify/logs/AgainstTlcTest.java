package org.gcverify.logs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Verdict;
import org.gcverify.common.tla.Value;
import org.gcverify.conformance.tlc.SpecCheck;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The validator and specs/event-log/EventLog.tla give each small log the same verdict, at the same
 * line.
 */
class AgainstTlcTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int LOGS = 600;
  private static final int LONGEST = 24;
  private static final List<String> OPS =
      List.of(
          "alloc",
          "alloc",
          "root",
          "root",
          "store",
          "store",
          "store",
          "free",
          "free",
          "begin-mark",
          "end-mark",
          "shade",
          "scan",
          "move",
          "expect",
          "touch");

  /** An event with every key of the spec's record; "-" is null. */
  private static Map<String, Object> randomEvent(Random random) {
    Function<String, String> any =
        words -> words.split(" ")[random.nextInt(words.split(" ").length)];
    String op = OPS.get(random.nextInt(OPS.size()));
    boolean hasObject =
        !op.endsWith("mark")
            && !op.equals("root")
            && !(op.equals("expect") && random.nextBoolean());
    boolean hasValue = List.of("root", "store", "expect").contains(op);
    return Map.of(
        "op",
        op,
        "obj",
        hasObject ? any.apply("A B C D") : "-",
        "label",
        any.apply("f g"),
        "value",
        hasValue ? any.apply("A B C D -") : "-",
        "to",
        any.apply("A B C D -"),
        "space",
        any.apply("- - - x y"),
        "colour",
        any.apply("- - black"),
        "weak",
        random.nextInt(6) == 0,
        "forward",
        random.nextBoolean());
  }

  private static String json(List<Map<String, Object>> log) {
    StringBuilder lines = new StringBuilder();
    for (Map<String, Object> event : log) {
      Map<String, Object> keys = new HashMap<>(event);
      keys.put(event.get("obj").equals("-") ? "slot" : "field", keys.remove("label"));
      keys.replaceAll((key, value) -> value.equals("-") ? null : value);
      lines.append(JSON.valueToTree(keys).toString()).append('\n');
    }
    return lines.toString();
  }

  private static String verdictOn(List<Map<String, Object>> log) {
    try {
      Outcome outcome = Logs.validate(json(log));
      return "<<\"%s\", %d>>".formatted(outcome.property().orElse("holds"), outcome.line());
    } catch (BadInput malformed) {
      return "<<\"malformed\", %d>>".formatted(malformed.place().line());
    }
  }

  /**
   * Most events that would end a log are drawn again, so that logs grow long enough to be
   * interesting.
   */
  private static List<Map<String, Object>> randomLog(Random random) {
    List<Map<String, Object>> log = new ArrayList<>();
    while (log.size() < LONGEST) {
      log.add(randomEvent(random));
      String verdict = verdictOn(log);
      if (!verdict.contains("holds") && !verdict.contains("MarkingComplete")) {
        if (random.nextInt(
                verdict.contains("NoLiveFreed") || verdict.contains("Contents") ? 4 : 100)
            == 0) {
          break;
        }
        log.remove(log.size() - 1);
      }
    }
    return log;
  }

  /** Each event also carries the verdict that is expected, which the spec has no use for. */
  private static String tla(List<Map<String, Object>> log, String verdict) {
    return log.stream()
        .map(
            event ->
                new TreeMap<>(event)
                    .entrySet().stream()
                        .map(
                            key ->
                                key.getKey()
                                    + " |-> "
                                    + (key.getValue() instanceof Boolean flag
                                        ? Value.of(flag)
                                        : Value.of((String) key.getValue())))
                        .collect(Collectors.joining(", ", "[expected |-> " + verdict + ", ", "]")))
        .collect(Collectors.joining(",\n", "<<", ">>"));
  }

  private static Outcome inTlc(
      List<List<Map<String, Object>>> logs, List<String> verdicts, Path folder) throws IOException {
    Path module =
        Files.writeString(
            folder.resolve("Agreement.tla"),
            """
            ---- MODULE Agreement ----
            EXTENDS EventLog
            Given == {%s}
            Agrees == Done => <<verdict, at>> = log[1].expected
            ====
            """
                .formatted(
                    IntStream.range(0, logs.size())
                        .mapToObj(index -> tla(logs.get(index), verdicts.get(index)))
                        .collect(Collectors.joining(",\n"))));
    Path config =
        Files.writeString(
            folder.resolve("Agreement.cfg"),
            "SPECIFICATION Spec CONSTANT Logs <- Given INVARIANT Agrees CHECK_DEADLOCK FALSE");
    return SpecCheck.check(
        module, config, List.of(Path.of("../specs/event-log")), List.of(), Limits.none(1));
  }

  @Test
  @Tag("thorough")
  void theyAgreeOnRandomLogsOfEveryVerdict(@TempDir Path folder) throws IOException {
    Random random = new Random(1);
    List<List<Map<String, Object>>> logs =
        Stream.generate(() -> randomLog(random)).limit(LOGS).toList();
    List<String> verdicts = logs.stream().map(AgainstTlcTest::verdictOn).toList();
    assertThat(
            verdicts.stream()
                .collect(Collectors.groupingBy(each -> each.split("\"")[1], Collectors.counting())))
        .containsOnlyKeys(
            "holds",
            "malformed",
            "NoLiveFreed",
            "NoFreeTouched",
            "ContentsPreserved",
            "MarkingComplete")
        .allSatisfy((verdict, count) -> assertThat(count).as(verdict).isGreaterThan(10));
    Outcome outcome = inTlc(logs, verdicts, folder);
    assertThat(outcome.verdict())
        .as(
            () ->
                outcome
                    .trace()
                    .map(trace -> trace.stateAt(trace.steps().size()).toString())
                    .orElse(outcome.summary()))
        .isEqualTo(Verdict.HOLDS);
  }

  @Test
  void aWrongVerdictIsNoticed(@TempDir Path folder) throws IOException {
    assertThat(
            inTlc(List.of(randomLog(new Random(1))), List.of("<<\"holds\", 99>>"), folder)
                .property())
        .contains("Agrees");
  }
}
