package org.gcverify.cli.commands;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.gcverify.cli.design.Targets;
import org.gcverify.cli.output.LogWriter;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.trace.ItfFile;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gcverify log}. */
@Command(
    name = "log",
    description = "Print the event log of a Java collector: of a saved trace, or of a random run.")
public final class LogCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "SOURCE",
      description = "A trace (.json), a collector's name or a design file.")
  private String source;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "The length of a random run (default: ${DEFAULT-VALUE}).")
  private int steps = 1000;

  @Option(names = "--seed", paramLabel = "N", description = "Its seed (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Mixin private DesignOptions settings;
  @CommandLine.Spec private CommandLine.Model.CommandSpec command;

  @Override
  public Integer call() {
    PrintWriter out = command.commandLine().getOut();
    Consumer<String> lines = line -> out.print(line + "\n");
    if (steps < 1) {
      throw new BadInput(Place.of("--steps"), "must be at least 1, not " + steps);
    }
    if (source.toLowerCase(Locale.ROOT).endsWith(".json")) {
      ItfFile file = new ItfFile(Targets.path(source));
      Design design = settings.applyTo(file.design(Targets::collectorOfFile));
      LogWriter.ofTrace(
          design, ReplayCommand.fitted(file, design, design.claims()).narrated(), lines);
    } else {
      LogWriter.ofRandomRun(settings.applyTo(Targets.resolve(source)), steps, seed, lines);
    }
    return 0;
  }
}
