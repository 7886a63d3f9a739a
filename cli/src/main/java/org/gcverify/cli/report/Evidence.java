package org.gcverify.cli.report;

import java.util.Locale;
import java.util.Optional;
import org.gcverify.cli.output.SavedTrace;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.result.Outcome;

/** What one engine showed of one design. */
public record Evidence(Engine engine, Design design, Outcome outcome) {
  /** An engine, by the name of its command. */
  public enum Engine {
    EXPLORE("Explorer on the Java"),
    CHECK("TLC on the spec"),
    CONFORM("Spec against Java"),
    JPF("Java PathFinder"),
    PROVE("Proof for any size");

    private final String title;

    Engine(String title) {
      this.title = title;
    }

    public String title() {
      return title;
    }

    public String command() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public String title(Design base) {
    return engine.title()
        + (design.changesFrom(base).isEmpty() ? "" : ", with " + design.changesFrom(base));
  }

  /** The counterexample's file, relative to the report. */
  public Optional<String> traceFile() {
    return SavedTrace.of(outcome, design).map(trace -> "traces/" + trace.name());
  }

  /** The file with all that TLC or Java PathFinder printed, relative to the report. */
  public Optional<String> logFile() {
    return outcome.log().isEmpty()
        ? Optional.empty()
        : Optional.of(
            "logs/%s-%08x.log".formatted(design.collector().name(), outcome.log().hashCode()));
  }
}
