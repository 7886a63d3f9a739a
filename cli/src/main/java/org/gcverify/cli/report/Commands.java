package org.gcverify.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.gcverify.cli.design.DesignFile;
import org.gcverify.cli.output.Digests;
import org.gcverify.common.result.Property;
import org.gcverify.common.settings.Settings;
import org.gcverify.common.text.Shell;
import org.gcverify.conformance.design.Design;

/** The command lines that repeat a report's runs. */
final class Commands {
  private static final int FEW_SETTINGS = 3;

  private Commands() {}

  static String repeating(Evidence run, Design base) {
    List<String> words = new ArrayList<>(List.of("gcverify", run.engine().command()));
    if (run.engine() != Engine.PROVE) {
      words.addAll(target(run.design(), base));
    }
    if (!run.properties().isEmpty()) {
      words.addAll(List.of("--property", String.join(",", Property.names(run.properties()))));
    }
    words.addAll(run.options());
    return words.stream().map(Shell::quote).collect(Collectors.joining(" "));
  }

  /** Relative to the report. */
  static String designFile(Design design) {
    return "designs/%s-%s.toml"
        .formatted(design.collector().name(), Digests.shortOf(DesignFile.text(design)));
  }

  /**
   * The design whose file a command names, if it needs one. {@code --set} can neither add a heaplet
   * nor take one away, nor unset a setting, so a tree of the user's needs its file. Many settings
   * are shorter there too.
   */
  static Optional<Design> filed(Design design, Design base) {
    if (!design.flattened().keySet().containsAll(base.flattened().keySet())
        || design.parts().size() != base.parts().size()) {
      return Optional.of(design);
    }
    boolean needsFile =
        !partsOf(base).equals(partsOf(Design.defaults(design.collector())))
            || base.settings().given().size() > FEW_SETTINGS;
    return Optional.of(base).filter(unused -> needsFile);
  }

  private static List<String> target(Design design, Design base) {
    Optional<Design> filed = filed(design, base);
    List<String> words =
        new ArrayList<>(List.of(filed.map(Commands::designFile).orElse(design.collector().name())));
    Design start = filed.orElse(Design.defaults(design.collector()));
    Map<String, Object> changes = design.settingsUnlike(start);
    // Some engines choose a value for a setting that is not given.
    Map<String, Object> given = design.settings().given();
    given.keySet().removeAll(start.settings().given().keySet());
    changes.putAll(given);
    changes.forEach((name, value) -> words.addAll(List.of("--set", name + "=" + value)));
    return words;
  }

  private static List<Map<String, Object>> partsOf(Design design) {
    return design.tables().values().stream().flatMap(List::stream).map(Settings::asMap).toList();
  }
}
