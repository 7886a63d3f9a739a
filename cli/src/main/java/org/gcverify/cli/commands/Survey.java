package org.gcverify.cli.commands;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gcverify.cli.design.Variations;
import org.gcverify.cli.output.OutcomeJson;
import org.gcverify.cli.output.Terminal;
import org.gcverify.cli.output.Trend;
import org.gcverify.common.result.Figure;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Trace;
import org.gcverify.common.result.Verdict;
import org.gcverify.common.text.Columns;
import org.gcverify.conformance.design.Design;

/** One engine's verdicts on many variations of a design. */
final class Survey {
  private static final int WIDEST_CELL = 60;

  private Survey() {}

  /** Exits with 0 if every combination got a verdict, whichever it is. */
  static int run(Variations variations, Function<Design, Outcome> engine, Terminal terminal) {
    List<Map<String, String>> rows = new ArrayList<>();
    Set<String> columns = new LinkedHashSet<>();
    Map<Verdict, Integer> counts = new EnumMap<>(Verdict.class);
    Set<String> caveats = new LinkedHashSet<>();
    ArrayNode results = JsonNodeFactory.instance.arrayNode();
    for (Design design : variations.designs()) {
      Map<String, String> row = new LinkedHashMap<>();
      variations
          .names()
          .forEach(name -> row.put(name, String.valueOf(design.flattened().get(name))));
      terminal.progress(
          "[%d/%d] %s"
              .formatted(
                  rows.size() + 1, variations.designs().size(), String.join(" ", row.values())));
      Outcome outcome = engine.apply(design).withNotes(design.remarks());
      Long states = outcome.figures().get(Figure.DISTINCT_STATES);
      row.put("verdict", outcome.verdict().toString());
      if (outcome.timings().isEmpty()) {
        row.put("states", states == null ? "" : String.format(Locale.ROOT, "%,d", states));
      }
      Trend.figuresOf(outcome).forEach(figure -> row.put(figure.label(), figure.shown()));
      columns.addAll(row.keySet());
      row.put("", detail(outcome));
      rows.add(row);
      if (outcome.verdict() == Verdict.HOLDS) {
        caveats.addAll(outcome.warnings());
      }
      counts.merge(outcome.verdict(), 1, Integer::sum);
      results.add(OutcomeJson.of(outcome, design));
    }
    Design first = variations.designs().get(0);
    // A timing reads none of the bounds of a search.
    String heading =
        columns.contains("states")
            ? first.describeWithout(variations.names())
            : first.collector().name();
    List<String> text = new ArrayList<>(List.of(heading, ""));
    columns.add("");
    Stream<List<String>> cells =
        rows.stream().map(row -> columns.stream().map(key -> row.getOrDefault(key, "")).toList());
    text.addAll(
        Columns.layOut(
            Stream.concat(Stream.of(List.copyOf(columns)), cells).toList(), WIDEST_CELL));
    text.add("");
    text.addAll(caveats);
    List<String> totals =
        counts.entrySet().stream().map(each -> each.getKey() + ": " + each.getValue()).toList();
    text.add(String.join(", ", totals) + ". Choose a combination with --set for its details.");
    Verdict worst = counts.keySet().stream().reduce(Verdict.HOLDS, Verdict::and);
    terminal.show(text, OutcomeJson.start(worst, null).set("results", results));
    return counts.containsKey(Verdict.INCONCLUSIVE) ? Terminal.exitCode(Verdict.INCONCLUSIVE) : 0;
  }

  private static String detail(Outcome outcome) {
    if (outcome.property().isPresent() && outcome.trace().isPresent()) {
      Trace trace = outcome.trace().orElseThrow();
      return outcome.property().get()
          + (trace.loops() ? ", in an endless run" : ", in " + trace.length());
    }
    int gaps = outcome.unexercised().orElse(List.of()).size();
    String unexercised = gaps == 0 ? "" : "situations not exercised: " + gaps;
    return outcome.verdict() == Verdict.HOLDS ? unexercised : outcome.summary();
  }
}
