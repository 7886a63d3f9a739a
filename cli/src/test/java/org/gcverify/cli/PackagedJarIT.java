package org.gcverify.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jar alone, away from the sources, under a path with a space. */
class PackagedJarIT {
  @Test
  void theJarRunsTlcAndWritesAReport(@TempDir Path temporary) throws Exception {
    Path folder = Files.createDirectory(temporary.resolve("my tools"));
    Files.copy(Path.of("target/gcverify.jar"), folder.resolve("gcverify.jar"));
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(List.of("-jar gcverify.jar certify mark-sweep --set allocate=white".split(" ")));

    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);

    assertThat(process.waitFor()).as(output).isEqualTo(1);
    assertThat(output).contains("TLC 2.18 found a shortest counterexample");
    assertThat(folder.resolve("gcverify-report/index.html")).content().contains("frees A");
  }
}
