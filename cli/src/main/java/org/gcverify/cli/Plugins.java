package org.gcverify.cli;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.gcverify.cli.design.Targets;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.conformance.api.Catalogue;
import org.gcverify.conformance.api.Plugin;
import org.gcverify.conformance.design.Family;

/** Loads users' collectors, by the context class loader of the command's thread. */
final class Plugins {
  private Plugins() {}

  static int runWith(List<String> classPaths, IntSupplier command) {
    if (classPaths.isEmpty()) {
      return command.getAsInt();
    }
    URL[] entries =
        classPaths.stream()
            .flatMap(each -> Stream.of(each.split(File.pathSeparator, -1)))
            .map(Plugins::entry)
            .toArray(URL[]::new);
    ClassLoader usual = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(entries, Plugins.class.getClassLoader())) {
      loader.setDefaultAssertionStatus(true);
      Thread.currentThread().setContextClassLoader(loader);
      if (Catalogue.all().stream().allMatch(Family::isBuiltIn)) {
        throw new BadInput(
            Place.of("--classpath"),
            "has no collector; name its class in META-INF/services/" + Plugin.class.getName());
      }
      return command.getAsInt();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    } finally {
      Thread.currentThread().setContextClassLoader(usual);
    }
  }

  private static URL entry(String name) {
    try {
      return Targets.path(name.isEmpty() ? "." : name).toRealPath().toUri().toURL();
    } catch (IOException failure) {
      throw BadInput.io(Place.of(name), failure);
    }
  }
}
