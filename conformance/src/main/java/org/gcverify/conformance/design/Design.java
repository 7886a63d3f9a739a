package org.gcverify.conformance.design;

import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.gcverify.conformance.input.Place;
import org.gcverify.conformance.input.Spelling;

/** A collector with a value for each of its settings: the thing that gets a verdict. */
public record Design(Binding collector, Settings settings) {
  public static Design defaults(Binding collector) {
    return new Design(collector, Settings.defaults(collector.settings(), Place.NOWHERE));
  }

  /** The setting that a user means by a name. */
  public Setting setting(String name, Place place) {
    return settings.setting(name, place);
  }

  public Design with(String name, Object value, Place place) {
    return new Design(collector, settings.with(name, value, place));
  }

  public Design with(String name, Object value) {
    return with(name, value, Place.NOWHERE);
  }

  /** This design with all that a file gives. */
  public Design withAll(List<Given> values) {
    return new Design(collector, settings.withAll(values));
  }

  /** The properties that this design should have. */
  public List<Property> claims() {
    return collector.properties().stream().filter(each -> collector.claims(this, each)).toList();
  }

  /** Any of the collector's properties, claimed or not, by the name that a user typed. */
  public Property property(String name, Place place) {
    List<String> names = Property.names(collector.properties());
    return collector
        .properties()
        .get(names.indexOf(Spelling.require(place, "property", name, names)));
  }

  /** All settings as plain data, in the shape of a design file. */
  public Map<String, Object> asMap() {
    return settings.asMap();
  }

  /** All settings, as {@code --set} takes them. */
  public Map<String, Object> flattened() {
    return settings.asMap();
  }

  /** The settings in which this design differs from another, such as "objects=3". */
  public String changesFrom(Design base) {
    return flattened().entrySet().stream()
        .filter(setting -> !setting.getValue().equals(base.flattened().get(setting.getKey())))
        .map(setting -> setting.getKey() + "=" + setting.getValue())
        .collect(Collectors.joining(" "));
  }

  @Override
  public String toString() {
    StringJoiner words = new StringJoiner(" ").add(collector.name());
    flattened().forEach((name, value) -> words.add(name + "=" + value));
    return words.toString();
  }
}
