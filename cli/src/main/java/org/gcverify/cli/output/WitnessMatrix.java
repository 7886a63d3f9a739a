package org.gcverify.cli.output;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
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

  /** Its {@code occurs} is null if that is unknown. */
  public static ObjectNode json(Witnesses.Witness witness, boolean isComplete) {
    Watch.Scenario scenario = witness.scenario();
    boolean occurs = witness.run() != null;
    return JsonNodeFactory.instance
        .objectNode()
        .put("row", scenario.row())
        .put("column", scenario.column())
        .put("kind", scenario.kind())
        .put("occurs", (occurs || isComplete) ? Boolean.valueOf(occurs) : null);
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
        lines.add(scenario.kind() + ": " + (run == null ? absent : run.steps().size()));
      }
    }
    return lines.toString();
  }
}
