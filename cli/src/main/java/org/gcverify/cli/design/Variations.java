package org.gcverify.cli.design;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.settings.Setting;
import org.gcverify.conformance.design.Design;

/**
 * Every combination of some settings' values.
 *
 * @param names the settings that vary
 */
public record Variations(List<String> names, List<Design> designs) {
  private static final int MOST = 4096;
  private static final Place PLACE = Place.of("--vary");

  /** Each axis is a setting's name, or for a number {@code name=least..most}. */
  public static Variations of(Design base, List<String> axes) {
    List<String> names = new ArrayList<>();
    List<Design> designs = List.of(base);
    for (String axis : axes) {
      String typed = StringUtils.substringBefore(axis, '=');
      Setting setting = base.setting(typed, PLACE);
      String name = setting.name();
      if (names.contains(name)) {
        throw new BadInput(PLACE, name + " is given twice");
      }
      names.add(name);
      List<?> values = valuesOf(setting, StringUtils.substringAfter(axis, '='));
      if (designs.size() * values.size() > MOST) {
        throw new BadInput(PLACE, "that is more than the limit of " + MOST + " combinations");
      }
      designs =
          designs.stream()
              .flatMap(design -> values.stream().map(value -> design.with(name, value, PLACE)))
              .toList();
    }
    return new Variations(names, designs.stream().map(Design::validated).toList());
  }

  private static List<?> valuesOf(Setting setting, String range) {
    if (setting.domain() instanceof Setting.Choice choice && range.isEmpty()) {
      return choice.words();
    }
    Matcher ends = Pattern.compile("(\\d+)\\.\\.(\\d+)").matcher(range.strip());
    if (setting.domain() instanceof Setting.Range) {
      if (ends.matches()) {
        int least = (Integer) setting.accept(setting.interpret(ends.group(1)), PLACE);
        int most = (Integer) setting.accept(setting.interpret(ends.group(2)), PLACE);
        if (least <= most) {
          return IntStream.rangeClosed(least, most).boxed().toList();
        }
      }
      throw new BadInput(
          PLACE, "a number needs a rising range, such as " + setting.name() + "=1..3");
    }
    throw new BadInput(
        PLACE,
        range.isEmpty()
            ? setting.name() + " is not a choice or a whole number, so it cannot vary"
            : setting.name() + " takes no range");
  }
}
