package org.gcverify.conformance.trace;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gcverify.common.result.Trace;
import org.gcverify.conformance.judge.Subject;

/**
 * The ways in which the Java can follow a trace. A state leaves out the locals of routines, so two
 * steps can look alike, and only a later one tells which was meant.
 */
final class Ways {
  private Ways() {}

  /** The images after each step of one that gets furthest, from the state in which it stands. */
  static List<int[]> longest(Subject subject, List<Trace.Step> steps) {
    // For each step, the images that it may lead to, each with one that it may come from.
    List<Map<IntList, IntList>> layers = new ArrayList<>();
    List<IntList> present = List.of(IntArrayList.wrap(subject.image()));
    for (Trace.Step step : steps) {
      Map<IntList, IntList> layer = new LinkedHashMap<>();
      for (IntList from : present) {
        subject.forEachStep(
            from.toIntArray(),
            (action, operand) -> {
              if (step.admits(action.actor().name(), action.name())
                  && subject.probe().state().equals(step.state())) {
                layer.putIfAbsent(IntArrayList.wrap(subject.image()), from);
              }
            });
      }
      if (layer.isEmpty()) {
        break;
      }
      layers.add(layer);
      present = List.copyOf(layer.keySet());
    }
    List<int[]> way = new ArrayList<>();
    IntList image = present.get(0);
    for (int index = layers.size() - 1; index >= 0; index--) {
      way.add(image.toIntArray());
      image = layers.get(index).getOrDefault(image, image);
    }
    Collections.reverse(way);
    return way;
  }
}
