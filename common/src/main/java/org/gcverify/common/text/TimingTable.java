package org.gcverify.common.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.gcverify.common.result.Timings;

/**
 * One table of a design's timing, for the terminal and the report. The first row has the headings.
 */
public record TimingTable(String title, List<List<String>> rows) {
  private static final int WIDEST_CELL = 66;

  public static List<TimingTable> allOf(Timings timings) {
    List<TimingTable> tables = new ArrayList<>();
    if (!timings.bounds().isEmpty()) {
      tables.add(
          new TimingTable(
              "Bounds",
              withHeadings(
                  List.of("figure", "value"),
                  timings.bounds().stream().map(each -> List.of(each.label(), each.shown())))));
    }
    timings.tables().forEach(grid -> tables.add(of(grid)));
    if (!timings.runs().isEmpty()) {
      tables.add(
          new TimingTable(
              "Runs",
              withHeadings(
                  List.of("workload", "measure", "measured", "bound", ""),
                  timings.runs().stream().flatMap(TimingTable::rowsOf))));
    }
    return tables;
  }

  private static Stream<List<String>> rowsOf(Timings.Run run) {
    return run.checks().stream()
        .map(
            check ->
                List.of(
                    check.equals(run.checks().get(0))
                        ? run.workload() + ", " + run.cycles() + " cycles"
                        : "",
                    check.measured().label(),
                    check.measured().shown(),
                    check.shownBound(),
                    check.holds() ? "" : "BROKEN"));
  }

  private static TimingTable of(Timings.Grid grid) {
    List<Map<String, String>> rows = new ArrayList<>();
    Set<String> columns = new LinkedHashSet<>();
    for (Timings.Row row : grid.rows()) {
      Map<String, String> cells = new LinkedHashMap<>(Map.of("", row.name()));
      cells.putAll(row.words());
      row.amounts().forEach(each -> cells.put(each.label(), each.shown()));
      columns.addAll(cells.keySet());
      rows.add(cells);
    }
    return new TimingTable(
        grid.title(),
        withHeadings(
            List.copyOf(columns),
            rows.stream()
                .map(
                    row -> columns.stream().map(column -> row.getOrDefault(column, "")).toList())));
  }

  private static List<List<String>> withHeadings(List<String> headings, Stream<List<String>> rows) {
    return Stream.concat(Stream.of(headings), rows).toList();
  }

  List<String> lines() {
    return Stream.concat(Stream.of("", title), Columns.layOut(rows, WIDEST_CELL).stream()).toList();
  }
}
