package org.gcverify.conformance.jpf;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.gcverify.common.result.Figure;
import org.gcverify.common.result.Outcome;
import org.gcverify.conformance.harness.Events;
import org.jspecify.annotations.Nullable;

/** What one run of Java PathFinder printed. Its exit code says nothing. */
final class JpfReport {
  private static final String TOPIC = "====================================================== ";
  private static final Pattern EVENT = Pattern.compile("-?\\d{1,19}");
  private static final Pattern STATES =
      Pattern.compile("^states: +new=(\\d+),visited=(\\d+)", Pattern.MULTILINE);

  private final LongSet edges = new LongOpenHashSet();
  private final LongList path = new LongArrayList();
  private final StringBuilder log = new StringBuilder();
  private final Map<String, StringBuilder> topics = new HashMap<>();
  private String topic = "";
  private @Nullable String failure;

  static JpfReport failed(String why) {
    JpfReport report = new JpfReport();
    report.failure = why;
    return report;
  }

  void read(String line) {
    if (EVENT.matcher(line).matches()) {
      long event = Long.parseLong(line);
      if (Events.kind(event) == Events.EDGE) {
        edges.add(event);
      } else if (topic.startsWith("output")) {
        path.add(event);
      }
      return;
    }
    log.append(line).append('\n');
    if (line.startsWith(TOPIC)) {
      topic = line.substring(TOPIC.length()).strip();
    } else {
      topics.computeIfAbsent(topic, unused -> new StringBuilder()).append(line).append('\n');
    }
  }

  void close(boolean endedByItself, String standardError) {
    log.append(standardError);
    if (!endedByItself) {
      failure = "The time limit was reached.";
    } else if (!topic.startsWith("search finished")) {
      String cause =
          (standardError + log)
              .lines()
              .filter(line -> !line.isBlank() && !line.startsWith("Picked up"))
              .findFirst()
              .orElse("it printed nothing");
      failure =
          "Java PathFinder is unusable: "
              + StringUtils.abbreviate(cause, 200)
              + " "
              + JpfHome.HOW_TO_GET;
    } else if (error().isEmpty()
        && !(under("results").strip().equals("no errors detected")
            && under("statistics").contains(",constraints=0\n"))) {
      failure = "Java PathFinder cut its search short. " + under("search constraint").strip();
    }
  }

  /** Why the search neither ended nor found an error. */
  Optional<String> failure() {
    return Optional.ofNullable(failure);
  }

  /** JPF's account of the error that it found. */
  Optional<String> error() {
    return Optional.of(under("error 1").strip()).filter(text -> !text.isEmpty());
  }

  /** Whether a thread used shared data, a field or an array, where JPF could switch threads. */
  boolean sawUnguardedAccess() {
    return !under("statistics").contains(",sharedRef=0,")
        || !under("statistics").contains(",reschedule=0)");
  }

  /** Each step that the harness finished. */
  LongSet edges() {
    return edges;
  }

  /** The turns and sections that lead to the error. */
  LongList path() {
    return path;
  }

  Outcome describe(Outcome outcome) {
    Matcher counts = STATES.matcher(under("statistics"));
    if (counts.find()) {
      long states = Long.parseLong(counts.group(1));
      outcome
          .with(Figure.DISTINCT_STATES, states)
          .with(Figure.TRANSITIONS, states + Long.parseLong(counts.group(2)));
    }
    return outcome.withLog(log.toString());
  }

  private String under(String name) {
    return topics.getOrDefault(name, new StringBuilder()).toString();
  }
}
