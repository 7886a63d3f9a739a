package org.gcverify.cli.commands;

import java.nio.file.Path;
import org.gcverify.conformance.jpf.JpfHome;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The choice of a Java PathFinder. */
final class JpfOptions {
  @Option(
      names = "--jpf",
      paramLabel = "DIR",
      description = "A built jpf-core (default: JPF_HOME, or else ~/.jpf/site.properties).")
  private @Nullable Path folder;

  @Nullable JpfHome home() {
    return JpfHome.find(folder).orElse(null);
  }
}
