package org.gcverify.cli.output;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Verdict;
import org.gcverify.common.text.OutcomeText;
import org.gcverify.common.text.Shell;

/** Standard output for results, as text or as one JSON object; standard error for the rest. */
public record Terminal(
    PrintWriter out, PrintWriter err, boolean wantsJson, List<String> classPaths) {
  public static final int BAD_INPUT = 2;

  public static int exitCode(Verdict verdict) {
    return switch (verdict) {
      case HOLDS -> 0;
      case VIOLATED -> 1;
      case INCONCLUSIVE -> 3;
    };
  }

  /** Prints a result in the form that was asked for. */
  public void show(List<String> text, ObjectNode json) {
    if (wantsJson) {
      out.println(json.toPrettyString());
    } else {
      text.forEach(line -> out.println(Colours.add(printable(line.stripTrailing()))));
    }
  }

  /** Prints a result, and gives the exit code of its verdict. */
  public int answer(Verdict verdict, List<String> text, ObjectNode json) {
    show(text, json);
    return exitCode(verdict);
  }

  /** The same for an outcome that is of no design. */
  public int answer(Outcome outcome) {
    return answer(outcome.verdict(), OutcomeText.of(outcome), OutcomeJson.of(outcome, null));
  }

  /** How to replay a saved trace. */
  public String replayHint(Path trace) {
    return Stream.concat(
            Stream.of(trace.toString()),
            classPaths.stream().flatMap(each -> Stream.of("--classpath", each)))
        .map(Shell::quote)
        .collect(Collectors.joining(" ", "To run it again: gcverify replay ", ""));
  }

  public void progress(String line) {
    err.println(printable(line));
  }

  public int refuse(BadInput bad) {
    progress("gcverify: " + bad.getMessage());
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("error", bad.getMessage());
    if (bad.place().line() > 0) {
      json.put("file", bad.place().source()).put("line", bad.place().line());
    }
    show(List.of(), json);
    return BAD_INPUT;
  }

  /** An engine has failed, so nothing is known. */
  public int crash(Throwable failure) {
    boolean isMemory = failure instanceof OutOfMemoryError;
    if (!isMemory) {
      failure.printStackTrace(err);
    }
    String why =
        isMemory
            ? "Memory ran out; the JVM's -Xmx option gives it more."
            : "An engine failed: " + failure;
    return answer(Outcome.inconclusive(why));
  }

  /** A spec's strings and a file's name must not drive the terminal. */
  private static String printable(String line) {
    return line.replaceAll("\\p{Cc}", "?");
  }
}
