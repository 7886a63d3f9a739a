package org.gcverify.cli.design;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Dimension;
import org.gcverify.common.input.Place;
import org.gcverify.common.input.Quantities;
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

  /** A range of a quantity is cut into so many steps. */
  private static final int STEPS = 8;

  /** Each axis is a choice's name, {@code name=least..most}, or {@code name=one:another}. */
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
    if (range.contains(":")) {
      return Stream.of(range.split(":", -1)).map(setting::interpret).toList();
    }
    if (setting.domain() instanceof Setting.Quantity quantity) {
      return evenlySpaced(setting, quantity.unit(), range);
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
        PLACE, setting.name() + " takes no range; list its values with colons between them");
  }

  private static List<String> evenlySpaced(Setting setting, Dimension unit, String range) {
    double[] ends =
        Stream.of(StringUtils.splitByWholeSeparator(range, ".."))
            .mapToDouble(end -> Quantities.parse(setting.name(), end, unit, PLACE))
            .toArray();
    if (ends.length != 2 || ends[0] >= ends[1]) {
      throw new BadInput(
          PLACE, setting.name() + " needs a rising range, with '..' between its two ends");
    }
    return IntStream.rangeClosed(0, STEPS)
        .mapToDouble(step -> ends[0] + (ends[1] - ends[0]) * step / STEPS)
        .mapToObj(value -> unit.typed(unit == Dimension.NUMBER ? Math.rint(value) : value))
        .distinct()
        .toList();
  }
}
