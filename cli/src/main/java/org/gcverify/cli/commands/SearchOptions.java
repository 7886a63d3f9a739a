package org.gcverify.cli.commands;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.gcverify.cli.design.Targets;
import org.gcverify.cli.design.Variations;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.result.Outcome;
import org.gcverify.conformance.design.Design;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * What {@code check}, {@code conform}, {@code explore} and {@code jpf} share: one engine on one
 * target.
 */
final class SearchOptions {
  @Parameters(
      paramLabel = "TARGET",
      description = "A collector's name, its Java file, or a design file.",
      completionCandidates = CollectorNames.class)
  String target;

  @Mixin DesignOptions settings;

  @Option(
      names = "--vary",
      paramLabel = "NAME",
      split = ",",
      description =
          "Try every combination of these settings. A number needs a range, as in objects=1..3, or"
              + " a list, as in window=1ms:5ms.")
  List<String> axes = new ArrayList<>();

  @Mixin LimitOptions limits;
  @Mixin OutputOptions output;

  Design design() {
    return settings.applyTo(Targets.resolve(target));
  }

  /** Runs an engine on the target, or on each of its variations. Gives the exit code. */
  int run(Function<Design, Outcome> engine, TraceOptions traces) {
    return run(design(), engine, traces);
  }

  int run(Design design, Function<Design, Outcome> engine, TraceOptions traces) {
    if (axes.isEmpty()) {
      traces.prepare(target);
      return traces.present(engine.apply(design), design, design.toString(), output.terminal());
    }
    if (traces.isUsed()) {
      throw new BadInput(
          Place.of("--trace"), "a survey saves no trace; choose one combination with --set");
    }
    return Survey.run(Variations.of(design, axes), engine, output.terminal());
  }
}
