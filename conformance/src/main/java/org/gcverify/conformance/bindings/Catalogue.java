package org.gcverify.conformance.bindings;

import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.gcverify.conformance.api.Plugin;
import org.gcverify.conformance.design.Binding;
import org.gcverify.conformance.input.BadInput;
import org.gcverify.conformance.input.Place;
import org.gcverify.conformance.input.Spelling;

/** The collectors that gcverify knows. */
public final class Catalogue {
  private Catalogue() {}

  /** The built-in ones, and then any plugins. */
  public static List<Binding> all() {
    return Stream.concat(builtIn().stream(), plugins().stream()).toList();
  }

  /** Those that the context class loader provides as services. */
  public static List<Binding> plugins() {
    List<Binding> found = new ArrayList<>();
    try {
      for (Plugin<?> plugin : ServiceLoader.load(Plugin.class)) {
        if (Stream.concat(builtIn().stream(), found.stream())
            .anyMatch(each -> each.name().equals(plugin.name()))) {
          throw new BadInput(
              Place.of(plugin.getClass().getName()),
              "another collector is named " + BadInput.quote(plugin.name()));
        }
        found.add(bind(plugin));
      }
    } catch (ServiceConfigurationError | LinkageError unusable) {
      throw new BadInput(
          Place.of("--classpath"), "a collector cannot be loaded: " + unusable.getMessage());
    }
    return found;
  }

  public static Binding bind(Plugin<?> plugin) {
    return new PluginBinding<>(plugin);
  }

  private static List<Binding> builtIn() {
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
