package org.gcverify.conformance.bindings;

import java.util.List;
import org.gcverify.conformance.design.Binding;
import org.gcverify.conformance.input.Place;
import org.gcverify.conformance.input.Spelling;

/** The collectors that gcverify knows. */
public final class Catalogue {
  private Catalogue() {}

  public static List<Binding> all() {
    return List.of(
        new MarkSweepBinding(),
        new HierarchicalBinding(),
        new MetronomeBinding(),
        new SyncopationBinding(),
        new TreadmillBinding(),
        new PacedBinding(),
        new RefcountBinding(),
        new CopyingBinding(),
        new MarkCompactBinding(),
        new ConservativeBinding());
  }

  public static List<String> names() {
    return all().stream().map(Binding::name).toList();
  }

  public static Binding named(String name, Place place) {
    return all().get(names().indexOf(Spelling.require(place, "collector", name, names())));
  }
}
