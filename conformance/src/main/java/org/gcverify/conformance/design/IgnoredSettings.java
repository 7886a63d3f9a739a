package org.gcverify.conformance.design;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.gcverify.common.result.Property;

/** Which of a design's given settings a command has no use for. */
public final class IgnoredSettings {
  private IgnoredSettings() {}

  /** For a search of some of the design's models. Only real threads can open a barrier. */
  public static List<String> bySearch(
      Design design, List<Design> models, List<Property> checked, boolean hasRealThreads) {
    DesignSpace collector = design.collector();
    Set<String> ofSides = new HashSet<>();
    Set<String> ofSearchedSides = new HashSet<>();
    for (DesignSpace side : collector.sideModels()) {
      List<String> own = new ArrayList<>();
      side.settings().forEach(setting -> own.add(setting.name()));
      for (Safeguard safeguard : side.safeguards()) {
        own.add(safeguard.setting());
        own.addAll(safeguard.stresses().keySet());
      }
      ofSides.addAll(own);
      // A joint model takes in the models that are apart from the heap.
      if (models.stream()
          .map(Design::collector)
          .anyMatch(model -> model.equals(side) || (model.isJoint() && !side.isJoint()))) {
        ofSearchedSides.addAll(own);
      }
    }
    collector.whole.own().forEach(setting -> ofSides.remove(setting.name()));
    boolean searchesHeap =
        models.stream()
            .anyMatch(model -> model.collector().equals(collector) || model.collector().isJoint());
    Set<String> unused = new HashSet<>(design.quantities().keySet());
    List<String> besideTasks = design.withoutTasks().givenNames();
    design.givenNames().stream().filter(name -> !besideTasks.contains(name)).forEach(unused::add);
    Map<String, Property> soleUses = new HashMap<>(collector.whole.soleUses);
    soleUses.values().removeAll(checked);
    unused.addAll(soleUses.keySet());
    if (collector.isConcurrent()) {
      unused.addAll(Processors.unusedIn(design.settings()));
    }
    if (!hasRealThreads) {
      unused.add(Safeguard.ATOMIC_BARRIER.setting());
    }
    Predicate<String> isSearched =
        name -> ofSearchedSides.contains(name) || (searchesHeap && !ofSides.contains(name));
    return given(design).filter(name -> unused.contains(name) || !isSearched.test(name)).toList();
  }

  static List<String> byTiming(Design design, Set<String> alsoRead) {
    return given(design)
        .filter(name -> !design.quantities().containsKey(name))
        .filter(name -> !alsoRead.contains(StringUtils.substringAfterLast("." + name, ".")))
        .toList();
  }

  /** The default parts are given too, but not by the user. */
  private static Stream<String> given(Design design) {
    List<String> byDefault = Design.defaults(design.collector()).givenNames();
    return design.givenNames().stream().filter(name -> !byDefault.contains(name));
  }
}
