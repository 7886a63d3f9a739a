package org.gcverify.conformance.jpf;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.commons.text.StringSubstitutor;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.input.TextFile;
import org.jspecify.annotations.Nullable;

/** A built copy of jpf-core. */
public record JpfHome(Path folder) {
  /** What to tell a user who has none. */
  public static final String HOW_TO_GET =
      "Build branch java-17 of jpf-core"
          + " (https://github.com/javapathfinder/jpf-core/wiki/How-to-install-JPF), and name its"
          + " folder with --jpf or JPF_HOME, or as jpf-core in ~/.jpf/site.properties.";

  /**
   * The first that is named: by the option, by JPF_HOME, or in JPF's own site file. It may be
   * unusable.
   */
  public static Optional<JpfHome> find(@Nullable Path option) {
    return find(option, System.getenv("JPF_HOME"), Path.of(System.getProperty("user.home")));
  }

  static Optional<JpfHome> find(@Nullable Path option, @Nullable String variable, Path userHome) {
    return Optional.ofNullable(option)
        .or(() -> Optional.ofNullable(variable).filter(each -> !each.isBlank()).map(Path::of))
        .or(() -> namedIn(userHome))
        .map(folder -> new JpfHome(folder.toAbsolutePath()));
  }

  private static Optional<Path> namedIn(Path userHome) {
    Path site = userHome.resolve(".jpf").resolve("site.properties");
    if (!Files.isRegularFile(site)) {
      return Optional.empty();
    }
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(TextFile.read(site, 1)));
      Map<String, String> variables = new HashMap<>();
      properties.forEach((name, value) -> variables.put(name.toString(), value.toString().strip()));
      variables.put("user.home", userHome.toString());
      variables.put("config_path", String.valueOf(site.getParent()));
      return Optional.ofNullable(variables.get("jpf-core"))
          .map(new StringSubstitutor(variables)::replace)
          .map(Path::of);
    } catch (IOException | IllegalArgumentException | IllegalStateException malformed) {
      throw new BadInput(Place.of(site), "cannot be read: " + malformed.getMessage());
    }
  }

  /** Why it cannot be run, if that is plain. */
  public Optional<String> defect() {
    boolean isBuilt = !hostClasses().isEmpty() && !modelClasses().isEmpty();
    return isBuilt && Files.isRegularFile(folder.resolve("jpf.properties"))
        ? Optional.empty()
        : Optional.of(folder + " is not a built jpf-core.");
  }

  /** JPF itself: its jar, or else the folders that it is compiled into. */
  List<String> hostClasses() {
    return jarOr("build/jpf.jar", "build/main", "build/peers", "build/annotations");
  }

  /** The library that JPF gives the program. */
  List<String> modelClasses() {
    return jarOr("build/jpf-classes.jar", "build/classes", "build/annotations");
  }

  private List<String> jarOr(String jar, String... folders) {
    return Files.isRegularFile(folder.resolve(jar))
        ? List.of(jar)
        : Stream.of(folders).filter(each -> Files.isDirectory(folder.resolve(each))).toList();
  }

  /** The jars and folders that have its classes. */
  public List<Path> parts() {
    return Stream.concat(hostClasses().stream(), modelClasses().stream())
        .map(folder::resolve)
        .toList();
  }
}
