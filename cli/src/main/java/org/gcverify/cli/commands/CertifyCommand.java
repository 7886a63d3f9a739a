package org.gcverify.cli.commands;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import org.apache.commons.io.FileUtils;
import org.gcverify.cli.certify.Certifier;
import org.gcverify.cli.certify.Engines;
import org.gcverify.cli.certify.Jobs;
import org.gcverify.cli.certify.Ledger;
import org.gcverify.cli.certify.Request;
import org.gcverify.cli.certify.ShardFiles;
import org.gcverify.cli.certify.Work;
import org.gcverify.cli.design.Variations;
import org.gcverify.cli.output.Terminal;
import org.gcverify.cli.output.Trend;
import org.gcverify.cli.plan.Inputs;
import org.gcverify.cli.plan.Level;
import org.gcverify.cli.plan.Shard;
import org.gcverify.cli.report.Engine;
import org.gcverify.common.child.ExitHook;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.input.Spelling;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.conformance.api.Catalogue;
import org.gcverify.conformance.design.Design;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gcverify certify}. */
@Command(name = "certify", description = "Gather all the evidence, and write the report.")
public final class CertifyCommand implements Callable<Integer> {
  private static final String RESUME =
      " The finished results are kept: add --resume to the same command to go on from them.";
  private static final String NOT_OF_YOURS =
      ". Your own collectors were checked afresh, since what their code reads may have changed.";

  @Parameters(
      paramLabel = "TARGET",
      arity = "0..*",
      completionCandidates = CollectorNames.class,
      description = "Collectors' names, Java files or design files (default: every collector).")
  private List<String> targets = new ArrayList<>();

  @Option(
      names = "--level",
      paramLabel = "LEVEL",
      description =
          "quick (the default), or deep: TLC at the full bounds, and the explorer further past"
              + " them.")
  private String levelName = Level.QUICK.toString();

  @Option(
      names = "--resume",
      description =
          "Reuse the finished results in the report's folder whose inputs have not changed. Those"
              + " of your own collectors are never reused.")
  private boolean resumes;

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description = "Do one share of the work, such as 2/4. 'gcverify merge' joins the shares.")
  private @Nullable String shardName;

  @Option(
      names = "--require",
      paramLabel = "ENGINE",
      split = ",",
      description =
          "Be inconclusive without jpf, or refuse a target that another engine cannot judge.")
  private List<String> required = new ArrayList<>();

  @Option(
      names = "--vary",
      paramLabel = "NAME=VALUES",
      description =
          "Plot the response times and the heaps as a setting varies, such as"
              + " task.control.work=1ms..3ms. Repeatable.")
  private List<String> axes = new ArrayList<>();

  @Mixin private ReportOptions report;
  @Mixin private DesignOptions settings;
  @Mixin private RecordingOptions from;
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
    Level level = Level.named(levelName);
    Shard shard = shardName == null ? Shard.WHOLE : Shard.parse(shardName);
    List<Engine> needed = requiredEngines();
    boolean requiresJpf = needed.contains(Engine.JPF);
    List<Request> requests =
        (targets.isEmpty() ? Catalogue.names() : targets)
            .stream().map(target -> request(target, limits)).toList();
    List<Design> designs = requests.stream().map(Request::design).toList();
    requests.forEach(each -> needed.forEach(each::require));
    if (limits.tlcJar() != null && designs.stream().noneMatch(each -> each.collector().hasSpec())) {
      throw new BadInput(Place.of("--tlc"), "no target has a spec for TLC to check");
    }
    designs.forEach(design -> design.collector().admit(design, limits));
    Inputs inputs = Inputs.of(designs, limits.tlcJar());
    Ledger ledger = new Ledger(report.folder, inputs, resumes);
    Engines engines = new Engines(ledger, limits, designs.size(), jpf.home());
    List<Callable<Work.Part>> jobs =
        Jobs.of(
            requests.stream()
                .map(
                    each ->
                        new Certifier(each, level, engines, requiresJpf, additionsTo(each, limits)))
                .toList());
    if (shard.count() > jobs.size()) {
      throw new BadInput(Place.of("--shard"), "there are only " + jobs.size() + " jobs to share");
    }
    String resume = designs.stream().anyMatch(Ledger::keepsResultsOf) ? RESUME : "";
    return report.holdingFolder(
        () -> {
          report.replacement(designs, "will replace").ifPresent(terminal::progress);
          List<Work.Part> parts;
          ExitHook onExit = new ExitHook(() -> terminal.progress("Interrupted." + resume));
          try {
            parts = Jobs.run(jobs, shard, level, limits.workers());
          } finally {
            onExit.close();
          }
          if (limits.expired()) {
            terminal.progress("The time limit was reached." + resume);
          }
          if (resumes) {
            terminal.progress(
                "Results reused: "
                    + ledger.reused()
                    + (designs.stream().allMatch(Ledger::keepsResultsOf) ? "" : NOT_OF_YOURS));
          }
          List<String> jpfs = engines.jpfVersion().stream().toList();
          return present(
              new Work(requests, level, inputs, shard, jobs.size(), parts, jpfs), terminal);
        });
  }

  /** What the options add to the timing of a design. */
  private BiConsumer<Design, Outcome> additionsTo(Request request, Limits limits) {
    if (!axes.isEmpty() && !request.hasTiming()) {
      throw new BadInput(
          Place.of("--vary"), "plots a timing, which " + request.target() + " lacks");
    }
    List<Trend> trends =
        axes.stream()
            .map(axis -> Variations.of(request.design(), List.of(axis)))
            .map(each -> new Trend(each.names().get(0), each.designs()))
            .toList();
    return (design, timing) -> {
      from.compare(design, timing);
      trends.forEach(trend -> trend.addTo(timing, limits));
    };
  }

  private int present(Work work, Terminal terminal) {
    if (shardName != null) {
      return report.present(
          work.report(), Map.of(ShardFiles.NAME, ShardFiles.text(work)), terminal);
    }
    int exit = report.present(work.report(), Map.of(), terminal);
    // An earlier run's shard would be merged as if it were of this report.
    FileUtils.deleteQuietly(report.folder.resolve(ShardFiles.NAME).toFile());
    return exit;
  }

  private Request request(String target, Limits limits) {
    Design design = from.design(target, settings, limits);
    return new Request(target, design, properties.of(design));
  }

  private List<Engine> requiredEngines() {
    List<Engine> all = List.of(Engine.values());
    return required.stream()
        .map(each -> Spelling.choose(Place.of("--require"), "engine", each, all, Engine::command))
        .toList();
  }
}
