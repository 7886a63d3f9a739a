package org.gcverify.cli.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.Map;
import org.gcverify.cli.output.Terminal;
import org.gcverify.cli.report.Report;
import org.gcverify.cli.report.ReportFiles;
import org.gcverify.cli.report.ReportJson;
import org.gcverify.cli.report.ReportText;
import picocli.CommandLine.Option;

/** Where a report goes, and how it is presented. */
final class ReportOptions {
  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "Where the report goes (default: ${DEFAULT-VALUE}).")
  Path folder = Path.of("gcverify-report");

  /** Writes the report with any further files, and gives the exit code. */
  int present(Report report, Map<String, String> more, Terminal terminal) {
    ObjectNode json = ReportJson.of(report);
    ReportFiles.write(report, json, more, folder);
    terminal.show(
        ReportText.of(report, folder),
        json.put("report", folder.resolve(ReportFiles.PAGE).toString()));
    return Terminal.exitCode(report.verdict());
  }
}
