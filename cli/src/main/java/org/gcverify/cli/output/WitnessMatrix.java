package org.gcverify.cli.output;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.gcverify.common.result.Trace;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Watch;
import org.gcverify.conformance.explore.Witnesses;

/** Witnesses as the cells of a table, for the terminal and the report. */
public final class WitnessMatrix {
  private WitnessMatrix() {}

  /** The first row and the first column have the headings. A cell has a line for each kind. */
  public static List<List<String>> rows(Witnesses witnesses) {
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
      rows.add(
          Stream.concat(
                  Stream.of(row), columns.stream().map(column -> cell(witnesses, row, column)))
              .toList());
    }
    return rows;
  }

  /** Adds an entry for each, to which a caller can add. Its {@code occurs} is null if unknown. */
  public static void addTo(
      ObjectNode json, Witnesses witnesses, BiConsumer<Witnesses.Witness, ObjectNode> more) {
    ArrayNode entries = json.putArray("witnesses");
    for (Witnesses.Witness witness : witnesses.all()) {
      Watch.Scenario scenario = witness.scenario();
      boolean occurs = witness.run() != null;
      ObjectNode entry = entries.addObject().put("row", scenario.row());
      entry.put("column", scenario.column()).put("kind", scenario.kind());
      entry.put("occurs", (occurs || witnesses.isComplete()) ? Boolean.valueOf(occurs) : null);
      more.accept(witness, entry);
    }
  }

  public static Optional<SavedTrace> saved(Witnesses.Witness witness, Design design) {
    Watch.Scenario scenario = witness.scenario();
    String topic = scenario.row() + " " + scenario.column() + " " + scenario.kind();
    return Optional.ofNullable(witness.run()).map(run -> SavedTrace.of(run, design, topic, false));
  }

  private static String cell(Witnesses witnesses, String row, String column) {
    StringJoiner lines = new StringJoiner("\n").setEmptyValue("-");
    for (Witnesses.Witness witness : witnesses.all()) {
      Watch.Scenario scenario = witness.scenario();
      if (scenario.row().equals(row) && scenario.column().equals(column)) {
        Trace run = witness.run();
        String absent = witnesses.isComplete() ? "never" : "unknown";
        String bound = witness.isShortest() ? "" : "at most ";
        lines.add(scenario.kind() + ": " + (run == null ? absent : bound + run.steps().size()));
      }
    }
    return lines.toString();
  }
}
