package org.gcverify.cli.commands;

import org.gcverify.cli.output.Terminal;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The choice between text and JSON. */
final class OutputOptions {
  @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
  private CommandLine.Model.CommandSpec command;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  Terminal terminal() {
    return new Terminal(
        command.commandLine().getOut(),
        command.commandLine().getErr(),
        json,
        UserCode.of(command.commandLine().getCommandSpec()));
  }
}
