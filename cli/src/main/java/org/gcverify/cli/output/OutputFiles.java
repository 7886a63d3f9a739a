package org.gcverify.cli.output;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import org.apache.commons.io.FileUtils;
import org.gcverify.conformance.input.BadInput;
import org.gcverify.conformance.input.Place;

/** Writes files whole or not at all, so that a failure leaves what was there. */
public final class OutputFiles {
  private OutputFiles() {}

  public static void write(Path file, String text) {
    Path partial = file.resolveSibling("." + file.getFileName() + "." + UUID.randomUUID());
    try {
      if (Files.exists(file) && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
        // A link, a pipe or a device is written to, never replaced.
        Files.writeString(file, text);
        return;
      }
      makeFolder(requireNonNull(file.toAbsolutePath().getParent()));
      Files.writeString(partial, text);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException failure) {
      FileUtils.deleteQuietly(partial.toFile());
      throw BadInput.io(Place.of(file), failure);
    }
  }

  /** Makes a folder that can be written to. Call it before long work, to fail early. */
  public static void makeFolder(Path folder) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
    } catch (IOException failure) {
      throw BadInput.io(Place.of(folder), failure);
    }
    if (!Files.isWritable(folder)) {
      throw new BadInput(Place.of(folder), "permission denied");
    }
  }
}
