package org.gcverify.conformance.design;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.gcverify.annotations.PublicApi;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.input.Spelling;
import org.gcverify.common.settings.Given;
import org.gcverify.common.settings.Setting;
import org.gcverify.common.settings.Settings;

/**
 * Something that a design has several of, such as heaplets. A file gives each in a table of its
 * own, {@code [[heaplet]]}; a command line reaches it as {@code heaplet.NAME.SETTING}.
 *
 * @param kind what one is called, such as {@code heaplet}
 * @param settings the settings of each; they include {@link #NAME}
 * @param defaults the parts of a design that gives none
 */
@PublicApi
public record Parts(String kind, List<Setting> settings, List<Map<String, Object>> defaults) {
  /** The setting that tells the parts apart. */
  public static final String NAME = "name";

  List<Settings> defaultSettings() {
    return defaults.stream().map(this::part).toList();
  }

  Settings part(Map<String, Object> values) {
    Settings part = Settings.defaults(settings, Place.NOWHERE);
    for (Map.Entry<String, Object> value : values.entrySet()) {
      part = part.with(value.getKey(), value.getValue(), Place.NOWHERE);
    }
    return part;
  }

  /** Takes the tables of this kind out of what a file gives, if it has any. */
  Optional<List<Settings>> takeFrom(List<Given> values) {
    List<Given> own = values.stream().filter(each -> Spelling.isTypoOf(each.name(), kind)).toList();
    values.removeAll(own);
    if (own.size() > 1) {
      throw new BadInput(own.get(1).place(), "spell each [[" + kind + "]] the same way");
    }
    return own.stream().findFirst().map(this::read);
  }

  private List<Settings> read(Given given) {
    Spelling.require(given.place(), "table", given.name(), List.of(kind));
    if (!(given.value() instanceof Given.Tables tables) || tables.groups().isEmpty()) {
      throw new BadInput(
          given.place(), "each %s needs a table of its own, headed [[%1$s]]".formatted(kind));
    }
    List<Settings> parts = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Given.Group group : tables.groups()) {
      Settings part = Settings.defaults(settings, group.place()).withAll(group.values());
      if (!part.has(NAME)) {
        throw new BadInput(group.place(), "this " + kind + " has no name");
      }
      if (!names.add(Spelling.fold(part.text(NAME)))) {
        throw new BadInput(
            part.placeOf(NAME), "another " + kind + " is named " + BadInput.quote(part.text(NAME)));
      }
      parts.add(part);
    }
    return parts;
  }

  /** What comes before a part's settings on a command line. */
  String prefixOf(Settings part) {
    return kind + "." + part.text(NAME) + ".";
  }
}
