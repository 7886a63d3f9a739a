package org.gcverify.cli.commands;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.gcverify.cli.design.Targets;
import org.gcverify.conformance.input.BadInput;
import org.gcverify.conformance.input.Place;
import org.gcverify.conformance.result.Limits;
import org.gcverify.conformance.result.Outcome;
import org.gcverify.conformance.tlc.DesignCheck;
import org.gcverify.conformance.tlc.SpecCheck;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code gcverify check}. */
@Command(
    name = "check",
    description = {
      "Run TLC on a collector's spec, or on any TLA+ module.",
      "TARGET may also be a .tla file."
    })
public final class CheckCommand implements Callable<Integer> {
  @Mixin private SearchOptions search;
  @Mixin private PropertyOptions properties;
  @Mixin private TraceOptions traces;
  @Mixin private TlcOptions tlc;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "For a .tla file: its model (default: the .cfg beside it).")
  private @Nullable Path config;

  @Option(
      names = "--library",
      paramLabel = "FOLDER",
      description = "For a .tla file: another folder of modules. Repeatable.")
  private List<Path> libraries = new ArrayList<>();

  @Override
  public Integer call() {
    Limits limits = search.limits.start(search.output.terminal(), tlc.jar());
    Path spec = Targets.path(search.target);
    if (SpecCheck.isModule(spec)) {
      return checkModule(spec, limits);
    }
    if (config != null || !libraries.isEmpty()) {
      throw new BadInput(Place.NOWHERE, "--config and --library apply only to a .tla file");
    }
    return search.run(design -> DesignCheck.check(design, properties.of(design), limits), traces);
  }

  private int checkModule(Path spec, Limits limits) {
    if (search.settings.isUsed() || !search.axes.isEmpty()) {
      throw new BadInput(
          Place.NOWHERE,
          "--set and --vary apply to a collector; a module's constants are in its .cfg");
    }
    Path model = config != null ? config : SpecCheck.configBeside(spec);
    if (config == null && Files.exists(spec) && !Files.exists(model)) {
      throw new BadInput(Place.of(model), "no such file; name the spec's model with --config");
    }
    traces.prepare(spec.toString());
    traces.prepare(model.toString());
    Outcome outcome = SpecCheck.check(spec, model, libraries, properties.names(), limits);
    return traces.present(outcome, null, spec + " with " + model, search.output.terminal());
  }
}
