package org.gcverify.collectors;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gcverify.common.input.Place;
import org.gcverify.common.settings.Given;
import org.gcverify.conformance.design.Design;

/** Designs with tasks and heaplets, from words such as "name=a period=7ms". */
public final class TaskDesigns {
  private TaskDesigns() {}

  public static Design of(String words, List<String> heaplets, List<String> tasks) {
    List<Given> tables = new ArrayList<>(List.of(tables("task", tasks)));
    if (!heaplets.isEmpty()) {
      tables.add(tables("heaplet", heaplets));
    }
    return BuiltInDesigns.design(words).withAll(tables).validated();
  }

  private static Given tables(String kind, List<String> all) {
    List<Given.Group> groups =
        all.stream()
            .map(words -> Stream.of(words.strip().split(" +")).map(TaskDesigns::given).toList())
            .map(values -> new Given.Group(values, Place.NOWHERE))
            .toList();
    return new Given(kind, new Given.Tables(groups), Place.NOWHERE);
  }

  private static Given given(String word) {
    String[] sides = word.split("=");
    Object value = sides[1].matches("[0-9]+") ? Long.valueOf(sides[1]) : sides[1];
    return new Given(sides[0], value, Place.NOWHERE);
  }
}
