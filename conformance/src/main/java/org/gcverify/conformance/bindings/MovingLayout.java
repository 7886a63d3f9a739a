package org.gcverify.conformance.bindings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.HeapGraph;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.design.Settings;
import org.gcverify.conformance.input.BadInput;
import org.gcverify.conformance.judge.Names;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.beats.BeatScheduler;
import org.gcverify.impl.beats.Control;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Bounds;
import org.gcverify.impl.metronome.Layout;
import org.gcverify.impl.metronome.Rule;

/** The sizes of a design of the Metronome, with or without nurseries. */
record MovingLayout(Bounds bounds, Layout layout, int nurseries, int nurserySize) {
  static List<Setting> settings(int spareBlocks) {
    return List.of(
        BoundSettings.objects(2),
        BoundSettings.FIELDS,
        BoundSettings.globals(0),
        BoundSettings.MUTATORS,
        BoundSettings.SLOTS,
        Setting.toggle("defragment", true, "whether mature objects move"),
        Setting.number(
            "spare-blocks",
            spareBlocks,
            0,
            HeapGraph.MOST_OBJECTS,
            "blocks of the mature heap beyond one an object"),
        Setting.number(
            "page-size",
            1,
            1,
            16,
            "blocks on a page, a power of two; raised to fit the longest array"),
        Setting.number("longest-array", 0, 0, 16, "primitive elements that an object can have"),
        Setting.number("arraylet-size", 2, 1, 8, "elements in an arraylet"),
        Setting.number("arraylets", 2, 0, 16, "arraylets that can be allocated"),
        Setting.number("cycle-bound", 3, 1, 8, "the major cycles that SpaceReusedInTime allows"),
        Safeguard.ATOMIC_BARRIER.toggle());
  }

  static MovingLayout of(Settings settings) {
    if (Integer.bitCount(settings.number("page-size")) != 1) {
      throw new BadInput(settings.placeOf("page-size"), "page-size must be a power of two");
    }
    int longest = settings.number("longest-array");
    int arrayletSize = settings.number("arraylet-size");
    int pageSize =
        Math.max(settings.number("page-size"), Layout.blocksForAny(longest, arrayletSize));
    int pages =
        (settings.number("objects") + settings.number("spare-blocks") + pageSize - 1) / pageSize;
    int nurseries = nurseries(settings);
    int nurserySize = nurseries == 0 ? 1 : settings.number("nursery-size");
    int blocks = pages * pageSize + nurseries * nurserySize;
    if (blocks > HeapGraph.MOST_OBJECTS) {
      throw new BadInput(
          settings.placeOfAny("objects", "spare-blocks", "reserve-nurseries", "nursery-size"),
          "the design needs %d blocks, and the limit is %d"
              .formatted(blocks, HeapGraph.MOST_OBJECTS));
    }
    int arraylets = longest < arrayletSize ? 0 : settings.number("arraylets");
    return new MovingLayout(
        BoundSettings.bounds(settings, blocks),
        new Layout(
            settings.number("objects"),
            pages * pageSize,
            pageSize,
            longest,
            arrayletSize,
            arraylets),
        nurseries,
        nurserySize);
  }

  /** Only a handoff has use for the reserve. */
  private static int nurseries(Settings settings) {
    if (!settings.has("control")) {
      return 0;
    }
    return handsOff(settings) ? 1 + settings.number("reserve-nurseries") : 1;
  }

  /** A global root stands in for a second object. */
  static Design withOneObject(Design design) {
    return design.with("objects", 1).with("slots", 1).with("globals", 1);
  }

  static boolean handsOff(Settings settings) {
    return settings.choice("control", Control.class) == Control.COLLECTION
        && settings.isOn("syncopation");
  }

  /** The constants of MajorCycle.tla. */
  Map<String, Value> constants(Settings settings, List<Property> checked) {
    List<Enum<?>> off = new ArrayList<>(settings.switchedOff(Rule.class));
    if (settings.switchedOff(BeatScheduler.Part.class).contains(BeatScheduler.Part.SYNCOPATION)) {
      off.add(BeatScheduler.Part.SYNCOPATION);
    }
    Map<String, Value> constants = HeapGraph.constants(bounds);
    constants.put("Capacity", Value.of(layout.capacity()));
    constants.put("HeapBlocks", Value.of(layout.heapBlocks()));
    constants.put("PageSize", Value.of(layout.pageSize()));
    constants.put("NurserySize", Value.of(nurserySize));
    constants.put("LongestArray", Value.of(layout.longestArray()));
    constants.put("ArrayletSize", Value.of(layout.arrayletSize()));
    constants.put("Arraylets", Value.of(layout.arraylets()));
    constants.put("Defragment", Value.of(settings.isOn("defragment")));
    constants.put("CycleBound", Value.of(settings.number("cycle-bound")));
    constants.put(
        "KeepHistory", Value.of(!Collections.disjoint(checked, MovingProperties.OF_HISTORY)));
    constants.put("Off", Value.setOf(off));
    return constants;
  }

  Blueprint blueprint(Class<? extends Blueprint.Factory> factory, Settings settings) {
    return BoundSettings.blueprint(factory, settings, bounds)
        .with("heap-blocks", layout.heapBlocks())
        .with("page-size", layout.pageSize())
        .with("arraylets", layout.arraylets());
  }

  String legend() {
    StringJoiner legend = new StringJoiner("; ", "Blocks: ", ".");
    legend.add(span(1, layout.heapBlocks()) + " in the mature heap");
    for (int nursery = 0; nursery < nurseries; nursery++) {
      legend.add(
          span(layout.heapBlocks() + nursery * nurserySize + 1, nurserySize)
              + " in nursery "
              + (nursery + 1));
    }
    return legend.toString();
  }

  private static String span(int first, int count) {
    return IntStream.range(first, first + count)
        .mapToObj(Names::block)
        .collect(Collectors.joining(", "));
  }
}
