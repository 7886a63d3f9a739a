package org.gcverify.cli.commands;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.gcverify.cli.output.OutcomeJson;
import org.gcverify.cli.output.SavedTrace;
import org.gcverify.cli.output.Terminal;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Watch;
import org.gcverify.conformance.explore.Witnesses;
import org.gcverify.conformance.result.Trace;
import org.gcverify.conformance.text.Columns;

/** Presents witnesses as a matrix, and saves each as a trace. */
final class WitnessMatrix {
  private static final int WIDEST_CELL = 40;

  private WitnessMatrix() {}

  static void add(
      Witnesses witnesses, Design design, List<String> text, ObjectNode json, Terminal terminal) {
    List<String> files = new ArrayList<>();
    ArrayNode entries = json.putArray("witnesses");
    for (Watch.Scenario scenario : witnesses.scenarios()) {
      ObjectNode entry =
          entries.addObject().put("row", scenario.row()).put("column", scenario.column());
      Trace run = witnesses.runs().get(scenario);
      entry.put("kind", scenario.kind());
      boolean isKnown = run != null || witnesses.isComplete();
      entry.put("occurs", isKnown ? Boolean.valueOf(run != null) : null);
      if (run != null) {
        String topic = scenario.row() + " " + scenario.column() + " " + scenario.kind();
        new TraceOptions()
            .save(SavedTrace.of(run, design, topic, false), terminal)
            .ifPresent(
                file -> {
                  entry.put("traceFile", file.toString());
                  files.add("  " + file);
                });
        OutcomeJson.addTrace(run, entry);
      }
    }
    text.addAll(List.of("", witnesses.caption() + ", with the steps of a shortest run:", ""));
    text.addAll(Columns.layOut(rows(witnesses), WIDEST_CELL));
    if (!files.isEmpty()) {
      text.addAll(List.of("", "To see a run, give its file to gcverify replay:"));
      text.addAll(files);
    }
  }

  private static List<List<String>> rows(Witnesses witnesses) {
    List<String> rowNames =
        witnesses.scenarios().stream().map(Watch.Scenario::row).distinct().toList();
    List<String> columns =
        witnesses.scenarios().stream()
            .map(Watch.Scenario::column)
            .distinct()
            .sorted(Comparator.comparing(rowNames::indexOf))
            .toList();
    List<List<String>> rows = new ArrayList<>();
    rows.add(Stream.concat(Stream.of(""), columns.stream()).toList());
    for (String row : rowNames) {
      rows.add(List.of(" "));
      rows.add(
          Stream.concat(
                  Stream.of(row), columns.stream().map(column -> cell(witnesses, row, column)))
              .toList());
    }
    return rows;
  }

  private static String cell(Witnesses witnesses, String row, String column) {
    StringJoiner lines = new StringJoiner("\n").setEmptyValue("-");
    for (Watch.Scenario scenario : witnesses.scenarios()) {
      if (scenario.row().equals(row) && scenario.column().equals(column)) {
        Trace run = witnesses.runs().get(scenario);
        String absent = witnesses.isComplete() ? "never" : "unknown";
        lines.add(scenario.kind() + ": " + (run == null ? absent : run.steps().size()));
      }
    }
    return lines.toString();
  }
}
