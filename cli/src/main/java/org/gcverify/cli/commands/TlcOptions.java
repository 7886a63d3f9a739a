package org.gcverify.cli.commands;

import java.io.IOException;
import java.nio.file.Path;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The choice of a TLC. */
final class TlcOptions {
  @Option(
      names = "--tlc",
      paramLabel = "JAR",
      description = "Run this tla2tools.jar in place of the bundled TLC.")
  private @Nullable Path jar;

  @Nullable Path jar() {
    if (jar == null) {
      return null;
    }
    try (ZipFile archive = new ZipFile(jar.toFile())) {
      if (archive.getEntry("tlc2/TLC.class") == null) {
        throw new BadInput(Place.of(jar), "this jar does not contain TLC");
      }
      return jar;
    } catch (ZipException notAJar) {
      throw new BadInput(Place.of(jar), "not a jar");
    } catch (IOException failure) {
      throw BadInput.io(Place.of(jar), failure);
    }
  }
}
