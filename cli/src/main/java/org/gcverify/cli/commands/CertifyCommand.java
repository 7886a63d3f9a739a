package org.gcverify.cli.commands;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.gcverify.cli.design.Targets;
import org.gcverify.cli.output.OutputFiles;
import org.gcverify.cli.output.Terminal;
import org.gcverify.cli.report.Certifier;
import org.gcverify.cli.report.Evidence;
import org.gcverify.cli.report.Report;
import org.gcverify.cli.report.ReportFiles;
import org.gcverify.cli.report.ReportJson;
import org.gcverify.cli.report.ReportText;
import org.gcverify.conformance.bindings.Catalogue;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.input.Place;
import org.gcverify.conformance.input.Spelling;
import org.gcverify.conformance.result.Limits;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gcverify certify}. */
@Command(name = "certify", description = "Gather all the evidence, and write the report.")
public final class CertifyCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "TARGET",
      arity = "0..*",
      description = "Collectors' names or design files (default: every collector).")
  private List<String> targets = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "Where the report goes (default: ${DEFAULT-VALUE}).")
  private Path folder = Path.of("gcverify-report");

  @Option(
      names = "--require",
      paramLabel = "ENGINE",
      split = ",",
      description = "Be inconclusive if this engine cannot run. Only jpf can be missing.")
  private List<String> required = new ArrayList<>();

  @Mixin private DesignOptions settings;
  @Mixin private JpfOptions jpf;
  @Mixin private PropertyOptions properties;
  @Mixin private LimitOptions limitOptions;
  @Mixin private TlcOptions tlc;
  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    Terminal terminal = output.terminal();
    Limits limits = limitOptions.start(terminal, tlc.jar());
    // All input is checked before the first engine starts.
    List<String> engines =
        Stream.of(Evidence.Engine.values()).map(Evidence.Engine::command).toList();
    boolean requiresJpf =
        required.stream()
            .map(each -> Spelling.require(Place.of("--require"), "engine", each, engines))
            .toList()
            .contains("jpf");
    List<Certifier> certifiers = new ArrayList<>();
    for (String target : targets.isEmpty() ? Catalogue.names() : targets) {
      Design design = settings.applyTo(Targets.resolve(target));
      certifiers.add(
          new Certifier(target, design, properties.of(design), limits, jpf.home(), requiresJpf));
    }
    OutputFiles.makeFolder(folder);

    Report report = Report.of(certifiers.stream().map(Certifier::certify).toList());
    ReportFiles.write(report, folder);
    Path page = folder.resolve(ReportFiles.PAGE);
    terminal.show(
        ReportText.of(report, folder), ReportJson.of(report).put("report", page.toString()));
    return Terminal.exitCode(report.verdict());
  }
}
