package org.gcverify.common.tla;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A value for each variable of a spec, in order of their names. */
public record State(SortedMap<String, Value> variables) {
  /** One place at which two states differ, such as {@code field[1][2]}. */
  public record Difference(String path, String first, String second) {}

  /** Parses a state as TLC prints it. */
  public static State parse(String text) {
    SortedMap<String, Value> variables = new TreeMap<>();
    split(text, (name, value) -> variables.put(name, ValueParser.parse(value)));
    return new State(variables);
  }

  /**
   * Whether a variable of a collector's spec is one that the Java does not show: history, or the
   * locals of a routine.
   */
  public static boolean isGhost(String variable) {
    return variable.startsWith("ghost");
  }

  public State withoutGhosts() {
    SortedMap<String, Value> real = new TreeMap<>(variables);
    real.keySet().removeIf(State::isGhost);
    return new State(real);
  }

  /** Gives each variable of a printed state with the text of its value. */
  public static void split(String text, BiConsumer<String, String> variable) {
    String bullet = "/\\ ";
    int start = 0;
    while (start < text.length()) {
      int next = text.indexOf("\n" + bullet, start);
      int end = next < 0 ? text.length() : next;
      int name = text.startsWith(bullet, start) ? start + bullet.length() : start;
      int equals = text.indexOf('=', name);
      if (equals >= 0 && equals < end) {
        variable.accept(text.substring(name, equals).strip(), text.substring(equals + 1, end));
      }
      start = end + 1;
    }
  }

  /** The smallest parts in which this state and another differ. */
  public List<Difference> differences(State other) {
    List<Difference> found = new ArrayList<>();
    Set<String> names = new TreeSet<>(variables.keySet());
    names.addAll(other.variables.keySet());
    for (String name : names) {
      compare(name, variables.get(name), other.variables.get(name), found);
    }
    return found;
  }

  private static void compare(
      String path, @Nullable Value first, @Nullable Value second, List<Difference> found) {
    if (first instanceof Value.Seq left
        && second instanceof Value.Seq right
        && left.elements().size() == right.elements().size()) {
      for (int index = 0; index < left.elements().size(); index++) {
        String element = path + "[" + (index + 1) + "]";
        compare(element, left.elements().get(index), right.elements().get(index), found);
      }
    } else if (first instanceof Value.Rec left
        && second instanceof Value.Rec right
        && left.fields().keySet().equals(right.fields().keySet())) {
      left.fields()
          .forEach(
              (name, value) -> compare(path + "." + name, value, right.fields().get(name), found));
    } else if (!Objects.equals(first, second)) {
      found.add(
          new Difference(
              path, Objects.toString(first, "(absent)"), Objects.toString(second, "(absent)")));
    }
  }
}
