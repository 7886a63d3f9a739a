package org.gcverify.cli.commands;

import java.nio.file.Path;
import java.util.List;
import org.gcverify.cli.design.Targets;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.settings.Setting;
import org.gcverify.common.settings.Settings;
import org.gcverify.conformance.design.Design;
import org.gcverify.timing.recording.Comparison;
import org.gcverify.timing.recording.Estimates;
import org.gcverify.timing.recording.Recording;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that takes an application's figures from a real run. */
final class RecordingOptions {
  private static final List<String> ESSENTIAL = List.of("allocation-rate", "live-memory");

  @Option(
      names = "--from",
      paramLabel = "FILE",
      description =
          "Take the application's figures from a JFR recording, or a GC log of G1, ZGC or"
              + " Shenandoah.")
  private @Nullable Path file;

  private @Nullable Recording recording;

  /** The recording overrides the target, and --set overrides both. */
  Design design(String target, DesignOptions settings, Limits limits) {
    Design design = Targets.resolve(target);
    if (file == null) {
      return settings.applyTo(design);
    }
    List<String> known = design.collector().settings().stream().map(Setting::name).toList();
    if (!design.collector().hasTiming()
        || !known.containsAll(ESSENTIAL)
        || !known.contains("window")
        || design.collector().parts().isPresent()) {
      throw new BadInput(
          Place.of("--from"),
          "a recording gives the figures of one heap on a clock, which "
              + design.collector().name()
              + " does not take; try metronome, syncopation, treadmill or paced");
    }
    recording = recording == null ? Recording.read(file, limits) : recording;
    Settings given = settings.applyTo(design).settings();
    for (Estimates.Estimate estimate : Estimates.of(recording)) {
      String name = estimate.setting();
      if (estimate.value().isEmpty() && ESSENTIAL.contains(name) && !given.isGiven(name)) {
        throw new BadInput(
            Place.of(file),
            "does not give %s: %s; record for longer, or add --set %1$s=..."
                .formatted(name, estimate.method()));
      }
      double value = estimate.value().orElse(0);
      // A recording sees only long bursts, so it cannot shorten the design's.
      if (known.contains(name)
          && value > (name.equals("burst") ? design.settings().quantity(name) : 0)) {
        design = design.with(name, estimate.unit().typed(value), Place.of(file));
      }
    }
    return settings.applyTo(design);
  }

  /** Adds the recorded run to the outcome of a design's timing. */
  Outcome compare(Design design, Outcome timing) {
    return recording == null ? timing : Comparison.addTo(timing, recording, design.settings());
  }
}
