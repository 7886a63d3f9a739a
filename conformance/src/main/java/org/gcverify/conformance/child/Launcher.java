package org.gcverify.conformance.child;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** The start of a child JVM's command line. */
public final class Launcher {
  /** Where {@link Child} is copied, within the scratch folder. */
  public static final String FOLDER = "launcher";

  private Launcher() {}

  public static List<String> java() {
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:+UseParallelGC",
        "-XX:MaxRAMPercentage=40",
        "-Xss16m",
        "-Dfile.encoding=UTF-8",
        "-Dstdout.encoding=UTF-8",
        "-Duser.language=en");
  }

  /** Copies {@link Child} and some more classes, each of which is one class file. */
  public static void copyTo(Path scratch, Class<?>... more) throws IOException {
    for (Class<?> copied : Stream.concat(Stream.of(Child.class), Stream.of(more)).toList()) {
      String classFile = copied.getName().replace('.', '/') + ".class";
      try (InputStream bytes = requireNonNull(copied.getResourceAsStream("/" + classFile))) {
        FileUtils.copyToFile(bytes, scratch.resolve(FOLDER).resolve(classFile).toFile());
      }
    }
  }
}
