package org.gcverify.conformance.bindings;

import org.gcverify.conformance.design.HeapGraph;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.design.Settings;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Bounds;

/** The settings that size a machine, which all collectors share. */
final class BoundSettings {
  private static final int MOST = 8;

  static final Setting FIELDS =
      Setting.number("fields", 1, 1, MOST, "reference fields in an object");
  static final Setting MUTATORS = Setting.number("mutators", 1, 1, MOST, "mutator threads");
  static final Setting SLOTS = Setting.number("slots", 2, 1, MOST, "stack slots of a mutator");

  private BoundSettings() {}

  static Setting objects(int fallback) {
    return Setting.number(
        "objects", fallback, 1, HeapGraph.MOST_OBJECTS, "objects that can be allocated");
  }

  static Setting globals(int fallback) {
    return Setting.number("globals", fallback, 0, MOST, "global roots, on top of the objects");
  }

  static Bounds bounds(Settings settings, int objects) {
    return new Bounds(
        objects,
        settings.number("fields"),
        settings.number("globals"),
        settings.number("mutators"),
        settings.number("slots"));
  }

  /** A blueprint with all the settings, and the bounds of the machine. */
  static Blueprint blueprint(
      Class<? extends Blueprint.Factory> factory, Settings settings, Bounds bounds) {
    Blueprint blueprint = new Blueprint().with(Blueprint.FACTORY, factory.getName());
    settings.asMap().forEach(blueprint::with);
    return blueprint.with("blocks", bounds.objects());
  }
}
