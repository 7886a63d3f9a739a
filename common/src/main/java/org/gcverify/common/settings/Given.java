package org.gcverify.common.settings;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.gcverify.common.input.Place;

/**
 * A value that a file gives for a name, not yet checked.
 *
 * @param value a number, a truth value, a text, a {@link Tables}, or anything else to be refused
 */
public record Given(String name, Object value, Place place) {
  /** One table of an array of tables, such as a {@code [[heaplet]]}. */
  public record Group(List<Given> values, Place place) {}

  /** A value of a sort that no setting takes. */
  public record Other(String sort) {
    @Override
    public String toString() {
      return sort;
    }
  }

  /** An array of tables. */
  public record Tables(List<Group> groups) {
    @Override
    public String toString() {
      return "a list";
    }
  }

  /** The members of a JSON object, which are all said to be at one place. */
  public static List<Given> allOf(JsonNode object, Place place) {
    return object
        .propertyStream()
        .map(member -> new Given(member.getKey(), valueOf(member.getValue(), place), place))
        .toList();
  }

  private static Object valueOf(JsonNode json, Place place) {
    if (json.isArray() && json.valueStream().allMatch(JsonNode::isObject)) {
      return new Tables(
          json.valueStream().map(each -> new Group(allOf(each, place), place)).toList());
    }
    if (json.isNumber()) {
      return json.numberValue();
    }
    if (json.isBoolean()) {
      return json.booleanValue();
    }
    return json.isTextual() ? json.textValue() : json;
  }
}
