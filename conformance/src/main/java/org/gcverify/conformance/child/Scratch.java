package org.gcverify.conformance.child;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.FileUtils;
import org.gcverify.conformance.result.Limits;
import org.jspecify.annotations.Nullable;

/**
 * A temporary folder for one run of an engine in a child JVM. It is removed on close, and on
 * Ctrl-C.
 */
public final class Scratch implements AutoCloseable {
  private static final long POLL_MILLIS = 50;

  private final Path folder;
  private final Thread onExit = new Thread(this::remove);
  private volatile @Nullable Process user;

  public Scratch() {
    try {
      this.folder = Files.createTempDirectory("gcverify-");
    } catch (IOException failure) {
      throw new UncheckedIOException("cannot make a scratch folder", failure);
    }
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  public Path folder() {
    return folder;
  }

  /** Starts a process in the folder. It is stopped before the folder is removed. */
  public Process start(List<String> command) throws IOException {
    Process process = new ProcessBuilder(command).directory(folder.toFile()).start();
    user = process;
    return process;
  }

  @Override
  public void close() {
    remove();
    Runtime.getRuntime().removeShutdownHook(onExit);
  }

  private void remove() {
    Process process = user;
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
    FileUtils.deleteQuietly(folder.toFile());
  }

  /** Returns false if the process had to be stopped. */
  public static boolean await(Process process, Limits limits) throws InterruptedException {
    while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
      if (limits.expired()) {
        // The handle's kill leaves the pipes open, so that the readers see their ends.
        process.toHandle().destroyForcibly();
        process.waitFor();
        return false;
      }
    }
    return true;
  }
}
