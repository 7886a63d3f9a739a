package org.gcverify.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The script, beside a jar that is up to date. */
class LauncherIT {
  @TempDir Path folder;

  private Run launch(Map<String, String> environment, String arguments) throws Exception {
    Path script =
        Files.copy(
            Path.of("../gcverify"),
            folder.resolve("gcverify"),
            java.nio.file.StandardCopyOption.COPY_ATTRIBUTES);
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-c", "\"$0\" " + arguments, script.toString());
    builder.environment().putAll(environment);
    Process process = builder.redirectError(folder.resolve("err").toFile()).start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), out, Files.readString(folder.resolve("err")));
  }

  private void withTheJar() throws IOException {
    Files.copy(
        Path.of("target/gcverify.jar"),
        Files.createDirectories(folder.resolve("cli/target")).resolve("gcverify.jar"));
  }

  @Test
  void aJvmThatCannotStartIsNoViolation() throws Exception {
    withTheJar();

    Run run = launch(Map.of("JAVA_OPTS", "-Xmx3gb"), "list");

    assertThat(run.exit()).isEqualTo(3);
    assertThat(run.err()).contains("-Xmx3gb", "the JVM cannot start");
  }

  @Test
  void anAsciiLocaleStillReadsMicroseconds() throws Exception {
    withTheJar();

    Run run = launch(Map.of("LC_ALL", "C"), "timing metronome --set window=10000$'\\xc2\\xb5's");

    assertThat(run.out()).contains("window=10000\u00b5s", "holds");
  }

  @Test
  void aBuildThatFailsIsShownWithoutColourCodes() throws Exception {
    Path maven =
        Files.writeString(
            folder.resolve("mvn"), "#!/bin/sh\nprintf '\\033[0mbroken\\033[0m'; exit 1\n");
    assertThat(maven.toFile().setExecutable(true)).isTrue();

    Run run = launch(Map.of("PATH", folder + File.pathSeparator + System.getenv("PATH")), "list");

    assertThat(run.exit()).isEqualTo(3);
    assertThat(run.err()).contains("broken", "the build failed").doesNotContain("\u001b");
  }
}
