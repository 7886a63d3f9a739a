package org.gcverify.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.WordUtils;
import org.gcverify.cli.design.Targets;
import org.gcverify.cli.output.OutcomeJson;
import org.gcverify.common.settings.Setting;
import org.gcverify.common.text.Columns;
import org.gcverify.conformance.api.Catalogue;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.DesignSpace;
import org.gcverify.conformance.design.Parts;
import org.gcverify.conformance.design.Safeguard;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code gcverify list}. */
@Command(
    name = "list",
    description = "List the collectors, or one collector's settings, safeguards and properties.")
public final class ListCommand implements Callable<Integer> {
  private static final int WIDEST_CELL = 64;

  @Parameters(
      paramLabel = "COLLECTOR",
      arity = "0..1",
      description = "A collector's name, or its Java file.")
  private @Nullable String name;

  @Mixin private OutputOptions output;

  private final List<String> text = new ArrayList<>();
  private final ObjectNode json = JsonNodeFactory.instance.objectNode();

  @Override
  public Integer call() {
    if (name == null) {
      section(
          "collectors",
          Catalogue.all(),
          each -> row("name", each.name(), "summary", each.summary()));
    } else {
      describe(Targets.collector(name));
    }
    output.terminal().show(text, json);
    return 0;
  }

  private void describe(DesignSpace collector) {
    text.add(collector.name() + ": " + collector.summary());
    json.put("collector", collector.name()).put("summary", collector.summary());
    section("settings", collector.allSettings(), ListCommand::settingRow);
    for (Parts each :
        Stream.concat(collector.parts().stream(), collector.tasks().stream()).toList()) {
      section(each.kind(), each.settings(), ListCommand::settingRow);
      text.add(
          "  Each is a [[%s]] table in a design file; --set takes %1$s.NAME.SETTING."
              .formatted(each.kind()));
    }
    section("safeguards", Design.defaults(collector).allSafeguards(), ListCommand::safeguardRow);
    if (collector.onManyProcessors().isPresent()) {
      List<Safeguard> onMany = collector.onManyProcessors().get().safeguards();
      section(
          "safeguardsOnMany", "Safeguards with processors=many", onMany, ListCommand::safeguardRow);
    }
    section(
        "properties",
        collector.properties(),
        each -> row("name", each.name(), "meaning", each.meaning()));
  }

  private static ObjectNode safeguardRow(Safeguard each) {
    return row("name", each.setting(), "off", each.off())
        .put("keeps", each.keeps().name())
        .put("purpose", each.purpose());
  }

  private static ObjectNode settingRow(Setting setting) {
    Object values =
        setting.domain() instanceof Setting.Choice choice
            ? choice.words()
            : setting.domain().toString();
    ObjectNode row = JsonNodeFactory.instance.objectNode().put("name", setting.name());
    row.set("values", OutcomeJson.tree(values));
    row.set("default", OutcomeJson.tree(setting.fallback()));
    return row.put("meaning", setting.meaning());
  }

  private static ObjectNode row(String key, String value, String otherKey, String otherValue) {
    return JsonNodeFactory.instance.objectNode().put(key, value).put(otherKey, otherValue);
  }

  private <T> void section(String key, List<T> items, Function<T, ObjectNode> toRow) {
    section(key, StringUtils.capitalize(key), items, toRow);
  }

  /** Adds a table to the text and the same rows to the JSON. */
  private <T> void section(String key, String title, List<T> items, Function<T, ObjectNode> toRow) {
    List<ObjectNode> rows = items.stream().map(toRow).toList();
    json.putArray(key).addAll(rows);
    if (rows.isEmpty()) {
      return;
    }
    List<List<String>> cells = new ArrayList<>();
    cells.add(rows.get(0).propertyStream().map(Map.Entry::getKey).toList());
    rows.forEach(row -> cells.add(row.valueStream().map(ListCommand::cell).toList()));
    if (!text.isEmpty()) {
      text.add("");
    }
    text.add(title);
    text.addAll(Columns.layOut(cells, WIDEST_CELL));
  }

  private static String cell(JsonNode value) {
    if (!value.isArray()) {
      return value.asText("");
    }
    String words = value.valueStream().map(JsonNode::asText).collect(Collectors.joining(" | "));
    return WordUtils.wrap(words, WIDEST_CELL / 2, "\n", false);
  }
}
