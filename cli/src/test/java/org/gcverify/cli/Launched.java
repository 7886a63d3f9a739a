package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.gcverify.conformance.child.Launcher;

/** One command, in a JVM of its own that can be killed. */
record Launched(Process process, Path output) implements AutoCloseable {
  private static final int PATIENCE_IN_SECONDS = 180;

  /** Its scratch folders are made in {@code folder/tmp}. */
  static Launched in(Path folder, String words) throws IOException {
    List<String> command = new ArrayList<>(Launcher.briefJava());
    command.add("-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of(words.split(" ")));
    Path output = Files.createTempFile(folder, "output", ".txt");
    return new Launched(
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start(),
        output);
  }

  static void await(Callable<Boolean> condition) throws Exception {
    Instant deadline = Instant.now().plusSeconds(PATIENCE_IN_SECONDS);
    while (!condition.call()) {
      assertThat(Instant.now()).as("the wait ends").isBefore(deadline);
      Thread.sleep(20);
    }
  }

  String printed() throws IOException {
    return Files.readString(output);
  }

  int exit() throws Exception {
    await(() -> !process.isAlive());
    return process.exitValue();
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
