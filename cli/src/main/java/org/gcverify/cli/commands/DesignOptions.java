package org.gcverify.cli.commands;

import java.util.ArrayList;
import java.util.List;
import org.gcverify.cli.design.Targets;
import org.gcverify.conformance.design.Design;
import picocli.CommandLine.Option;

/** The option that changes a design. */
final class DesignOptions {
  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Override a setting. Repeatable.")
  private List<String> assignments = new ArrayList<>();

  Design applyTo(Design design) {
    return Targets.override(design, assignments).validated();
  }

  boolean isUsed() {
    return !assignments.isEmpty();
  }
}
