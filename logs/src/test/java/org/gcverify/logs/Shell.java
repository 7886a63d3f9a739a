package org.gcverify.logs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.util.stream.Stream;

/** One command line that has ended. */
record Shell(int exit, String printed) {
  /** Further words are its $1, $2 and so on. */
  static Shell run(String line, Object... words) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(
                Stream.concat(
                        Stream.of("bash", "-c", line, "bash"),
                        Stream.of(words).map(Object::toString))
                    .toList())
            .redirectErrorStream(true)
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Shell(process.waitFor(), printed);
  }

  static void assumeInstalled(String program) throws IOException, InterruptedException {
    assumeTrue(run("command -v $1", program).exit() == 0, program + " is not installed");
  }

  void assertSucceeds() {
    assertThat(exit).as(printed).isZero();
  }
}
