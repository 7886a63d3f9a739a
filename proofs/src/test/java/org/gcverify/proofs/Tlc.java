package org.gcverify.proofs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Stock TLC, as a second opinion. */
final class Tlc {
  private Tlc() {}

  /** All that it prints on the module MC. */
  static String run(Path folder, Map<String, String> modules, String config)
      throws IOException, InterruptedException {
    for (Map.Entry<String, String> module : modules.entrySet()) {
      Files.writeString(folder.resolve(module.getKey() + ".tla"), module.getValue());
    }
    Files.writeString(folder.resolve("MC.cfg"), config);
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process tlc =
        new ProcessBuilder(
                java,
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                "tlc2.TLC",
                "-deadlock",
                "MC")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(tlc.getInputStream().readAllBytes(), UTF_8);
    tlc.waitFor();
    return output;
  }
}
