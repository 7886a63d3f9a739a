package org.gcverify.conformance.api;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.input.Spelling;
import org.gcverify.conformance.design.Family;

/** For gcverify: the plugins that the context class loader provides as services. */
public final class Catalogue {
  private static final String BUILT_IN = "org.gcverify.collectors.";

  private Catalogue() {}

  /** In the order of the class path, so the built-in ones come first. */
  public static List<Family> all() {
    Map<String, Family> found = new LinkedHashMap<>();
    try {
      for (Plugin<?> plugin : ServiceLoader.load(Plugin.class)) {
        Class<?> type = plugin.getClass();
        boolean isBuiltIn =
            type.getName().startsWith(BUILT_IN)
                && type.getClassLoader().equals(Catalogue.class.getClassLoader());
        if (found.put(plugin.name(), Family.of(new PluginSource<>(plugin, isBuiltIn))) != null) {
          throw new BadInput(
              Place.of(type.getName()),
              "another collector is named " + BadInput.quote(plugin.name()));
        }
      }
    } catch (ServiceConfigurationError | LinkageError unusable) {
      throw new BadInput(
          Place.of("--classpath"), "a collector cannot be loaded: " + unusable.getMessage());
    }
    return List.copyOf(found.values());
  }

  public static List<String> names() {
    return all().stream().map(Family::name).toList();
  }

  public static Family named(String name, Place place) {
    List<Family> all = all();
    List<String> names = all.stream().map(Family::name).toList();
    return all.get(names.indexOf(Spelling.require(place, "collector", name, names)));
  }
}
