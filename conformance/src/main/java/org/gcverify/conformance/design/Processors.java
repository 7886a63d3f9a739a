package org.gcverify.conformance.design;

import java.util.List;
import org.gcverify.common.settings.Setting;
import org.gcverify.common.settings.Settings;
import org.gcverify.impl.multiprocessor.MemoryModel;

/** The settings of a design on a multiprocessor. */
final class Processors {
  static final Setting COUNT =
      Setting.choice(
          "processors",
          "whether threads take turns between operations, or race within them",
          "one",
          "many");

  static final List<Setting> OF_MEMORY =
      List.of(
          Setting.choice(
              "memory-model",
              "what a processor may see of the others' stores",
              MemoryModel.values()),
          Setting.number(
              "store-buffer",
              1,
              1,
              4,
              "stores of one thread that can be late at once, under tso and relaxed"),
          Setting.number(
              "stale-values",
              1,
              1,
              4,
              "overwritten values that can still be loaded at once, under relaxed"),
          Setting.toggle(
              "address-dependencies",
              true,
              "whether relaxed orders a load through a pointer after the load of that pointer"));

  private Processors() {}

  /** The settings that a memory model has no use for. */
  static List<String> unusedIn(Settings given) {
    return switch (given.choice("memory-model", MemoryModel.class)) {
      case SC -> List.of("store-buffer", "stale-values", "address-dependencies");
      case TSO -> List.of("stale-values", "address-dependencies");
      case RELAXED -> List.of();
    };
  }

  /** What the memory model leaves out. */
  static List<String> remarks(Settings given) {
    return given.choice("memory-model", MemoryModel.class) == MemoryModel.RELAXED
        ? List.of(
            "The model relaxed leaves out load buffering: no store passes an earlier load, and no"
                + " compare-and-swap is late.")
        : List.of();
  }
}
