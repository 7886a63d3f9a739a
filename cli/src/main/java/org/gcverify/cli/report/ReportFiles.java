package org.gcverify.cli.report;

import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import java.nio.file.Path;
import org.gcverify.cli.output.OutputFiles;
import org.gcverify.cli.output.SavedTrace;

/** Writes a report's folder. */
public final class ReportFiles {
  public static final String PAGE = "index.html";

  private ReportFiles() {}

  /** The page comes last, so that it never links to a file that is not there. */
  public static void write(Report report, Path folder) {
    report.certificates().stream()
        .flatMap(Certificate::allRuns)
        .forEach(run -> writeAttachments(run, folder));
    OutputFiles.write(folder.resolve("report.json"), ReportJson.of(report).toPrettyString() + "\n");
    StringOutput page = new StringOutput();
    TemplateEngine.createPrecompiled(ContentType.Html).render("report.jte", report, page);
    OutputFiles.write(folder.resolve(PAGE), page.toString());
  }

  private static void writeAttachments(Evidence run, Path folder) {
    SavedTrace.of(run.outcome(), run.design())
        .ifPresent(
            trace ->
                OutputFiles.write(folder.resolve(run.traceFile().orElseThrow()), trace.text()));
    run.logFile().ifPresent(file -> OutputFiles.write(folder.resolve(file), run.outcome().log()));
  }
}
