package org.gcverify.collectors.hierarchical;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gcverify.common.settings.Settings;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Parts;

/** Smaller forms of a hierarchical design. Each collector thread multiplies the states by tens. */
final class HeapletSizes {
  private HeapletSizes() {}

  static String settingOf(Settings heaplet, String name) {
    return "heaplet." + heaplet.text(Parts.NAME) + "." + name;
  }

  static Settings rootOf(Design design) {
    return design.parts().stream().filter(part -> !part.has("parent")).findFirst().orElseThrow();
  }

  /** An empty root still walks its descendants. */
  static List<Design> leaner(Design design) {
    if (design.parts().size() < 3) {
      return List.of(design.with("cycle-collector", "off"));
    }
    Design emptied = design.with(settingOf(rootOf(design), "objects"), 0);
    return List.of(emptied, emptied.with("cycle-collector", "off"));
  }

  /**
   * Without the cycle collector; and a parent and child with an empty root, or whose priorities
   * rule out most races.
   */
  static List<Design> variants(Design design) {
    Design pair = design.withDefaultParts();
    Design ordered =
        pair.with("mutator-priority", 1)
            .with("heaplet.child.priority", 1)
            .with("heaplet.root.priority", 2)
            .with("cycle-priority", 3);
    return List.of(
        design.with("cycle-collector", "off"),
        pair.with("cycle-collector", "off"),
        pair.with("heaplet.root.objects", 0),
        ordered,
        pair);
  }

  static Map<String, Object> onThreads(Settings given) {
    if (!given.isOn("atomic-barrier")) {
      return Map.of("slots", 1);
    }
    boolean concernsCycleCollector =
        Stream.of("uncross-barrier", "dequeue-check", "dangling-check")
            .anyMatch(each -> !given.isOn(each));
    return concernsCycleCollector ? Map.of() : Map.of("cycle-collector", "off");
  }
}
