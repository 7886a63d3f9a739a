package org.gcverify.cli.design;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.input.Spelling;
import org.gcverify.common.input.TextFile;
import org.gcverify.common.settings.Given;
import org.gcverify.conformance.api.Catalogue;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.DesignSpace;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** Reads a design from TOML, and writes one. */
public final class DesignFile {
  /** The version that a file has if it does not say. */
  private static final long FORMAT_VERSION = 1;

  private static final int LIMIT_IN_MEBIBYTES = 1;

  private DesignFile() {}

  public static Design read(Path file) {
    return read(TextFile.read(file, LIMIT_IN_MEBIBYTES), Place.of(file));
  }

  /** The text that reads back as this design. */
  public static String text(Design design) {
    StringBuilder text = new StringBuilder("format-version = " + FORMAT_VERSION + "\n");
    text.append(lines(Map.of("collector", design.collector().name())));
    text.append(lines(design.settings().given()));
    design
        .tables()
        .forEach(
            (kind, all) ->
                all.forEach(each -> text.append("\n[[" + kind + "]]\n" + lines(each.given()))));
    return text.toString();
  }

  private static String lines(Map<String, Object> values) {
    return values.entrySet().stream()
        .map(each -> each.getKey() + " = " + literal(each.getValue()) + "\n")
        .collect(Collectors.joining());
  }

  private static Object literal(Object value) {
    return value instanceof String words ? "\"" + Toml.tomlEscape(words) + "\"" : value;
  }

  public static Design read(String text, Place place) {
    List<Given> values = new ArrayList<>(valuesOf(parse(text, place), place));
    Optional<Given> version = take("format-version", values);
    if (version.isPresent() && !version.get().value().equals(FORMAT_VERSION)) {
      throw new BadInput(
          version.get().place(),
          "this gcverify reads designs of format-version %d, not %s"
              .formatted(FORMAT_VERSION, BadInput.quote(version.get().value())));
    }
    Given collector = take("collector", values).orElseThrow(() -> noCollector(values, place));
    DesignSpace designSpace =
        Targets.collectorOfFile(collector.value().toString(), collector.place());
    return Design.defaults(designSpace).withAll(values);
  }

  private static TomlTable parse(String text, Place place) {
    TomlParseResult toml;
    try {
      toml = Toml.parse(text);
    } catch (StackOverflowError tooDeep) {
      throw new BadInput(place, "values are nested too deeply");
    }
    if (toml.hasErrors()) {
      TomlParseError first =
          Collections.min(toml.errors(), Comparator.comparing(error -> error.position().line()));
      String cause = String.valueOf(first.getMessage());
      throw new BadInput(
          place.at(first.position().line()),
          "not valid TOML: "
              + cause
              + (cause.contains("a number, a boolean") ? "; words need quotes" : ""));
    }
    return toml;
  }

  private static List<Given> valuesOf(TomlTable table, Place file) {
    List<Given> values = new ArrayList<>();
    for (Map.Entry<String, Object> entry : table.entrySet()) {
      Place place = file.at(requireNonNull(table.inputPositionOf(List.of(entry.getKey()))).line());
      values.add(new Given(entry.getKey(), plain(entry.getValue(), place), place));
    }
    values.sort(Comparator.comparing(given -> given.place().line()));
    return values;
  }

  private static Object plain(Object value, Place place) {
    if (value instanceof TomlArray array) {
      if (!array.toList().stream().allMatch(TomlTable.class::isInstance)) {
        return new Given.Other("a list");
      }
      List<Given.Group> groups = new ArrayList<>();
      for (int index = 0; index < array.size(); index++) {
        Place start = place.at(array.inputPositionOf(index).line());
        groups.add(new Given.Group(valuesOf(array.getTable(index), place), start));
      }
      return new Given.Tables(groups);
    }
    return value instanceof TomlTable ? new Given.Other("a table") : value;
  }

  private static Optional<Given> take(String name, List<Given> values) {
    List<Given> found =
        values.stream().filter(each -> Spelling.fold(each.name()).equals(name)).toList();
    if (found.size() > 1) {
      throw new BadInput(found.get(1).place(), name + " is given twice");
    }
    values.removeAll(found);
    return found.stream().findFirst();
  }

  private static BadInput noCollector(List<Given> values, Place file) {
    for (Given given : values) {
      if (Spelling.isTypoOf(given.name(), "collector")) {
        return BadInput.unknown(given.place(), "setting", given.name(), List.of("collector"));
      }
    }
    return new BadInput(
        file.at(1),
        "no collector is named; begin with a line such as collector = \"mark-sweep\". Valid: "
            + String.join(", ", Catalogue.names()));
  }
}
