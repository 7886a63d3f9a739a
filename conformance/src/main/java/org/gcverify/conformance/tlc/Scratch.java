package org.gcverify.conformance.tlc;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/** A temporary folder for one run of TLC. It is removed on close, and on Ctrl-C. */
public final class Scratch implements AutoCloseable {
  private final Path folder;
  private final Thread onExit = new Thread(this::remove);
  private volatile @Nullable Process user;

  public Scratch() {
    try {
      this.folder = Files.createTempDirectory("gcverify-");
    } catch (IOException failure) {
      throw new UncheckedIOException("cannot make a scratch folder for TLC", failure);
    }
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  public Path folder() {
    return folder;
  }

  /** Starts a process in the folder. It is stopped before the folder is removed. */
  Process start(List<String> command) throws IOException {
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
}
