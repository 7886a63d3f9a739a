package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.Tag;

/**
 * Every parser that the project wrote meets damaged text with a result or a refusal, never a crash
 * or a hang.
 */
@Tag("thorough")
class DamagedInputTest {
  private static final String NOISE = "{}[]()<>\"'\\,:=.-+e019 \n\r\t\u0000\u00e9\ufeff*|@#%/";

  /** Replaces so many characters at a place with some text. */
  record Edit(int place, int length, String text) {}

  @Provide
  Arbitrary<List<Edit>> edits() {
    Arbitrary<String> text =
        Arbitraries.oneOf(
            Arbitraries.strings().withChars(NOISE).ofMaxLength(3),
            Arbitraries.of("null", "1e999999999", "9".repeat(30), "[".repeat(2000), "\"A\""));
    return Combinators.combine(
            Arbitraries.integers().between(0, 9999).withDistribution(RandomDistribution.uniform()),
            Arbitraries.integers().between(0, 6),
            text)
        .as(Edit::new)
        .list()
        .ofMinSize(1)
        .ofMaxSize(3);
  }

  private static String damaged(String text, List<Edit> edits) {
    StringBuilder result = new StringBuilder(text);
    for (Edit edit : edits) {
      int at = edit.place() % (result.length() + 1);
      result.replace(at, at + edit.length(), edit.text());
    }
    return result.toString();
  }

  private static void assertCalm(String command, String sample, List<Edit> edits)
      throws IOException {
    Path file = Files.createTempFile("damaged", sample.substring(sample.lastIndexOf('.')));
    try {
      Files.writeString(file, damaged(Files.readString(Path.of(sample)), edits));
      Run run =
          org.junit.jupiter.api.Assertions.assertTimeoutPreemptively(
              Duration.ofMinutes(1), () -> Run.of(command, file));
      assertThat(run.out() + run.err()).doesNotContain("An engine failed", "\tat ");
    } finally {
      Files.delete(file);
    }
  }

  @net.jqwik.api.Property(seed = "1", tries = 400)
  void eventLogs(@ForAll("edits") List<Edit> edits, @ForAll boolean moves) throws IOException {
    assertCalm(
        "validate",
        "../examples/logs/" + (moves ? "promoted-behind-marker" : "weak-read") + ".jsonl",
        edits);
  }

  @net.jqwik.api.Property(seed = "1", tries = 200)
  void designFiles(@ForAll("edits") List<Edit> edits) throws IOException {
    assertCalm("log --steps 1", "../examples/two-heap.toml", edits);
  }

  @net.jqwik.api.Property(seed = "1", tries = 200)
  void traces(@ForAll("edits") List<Edit> edits) throws IOException {
    assertCalm("replay", "src/test/resources/trace-v1.itf.json", edits);
  }

  @net.jqwik.api.Property(seed = "1", tries = 200)
  void settingsAndLimitsOnTheCommandLine(@ForAll("edits") List<Edit> edits) {
    List<Run> runs =
        List.of(
            Run.of("log metronome --steps 1 --set", damaged("allocation-rate=20.5 MiB/s", edits)),
            Run.of(
                "log hierarchical --steps 1 --set", damaged("heaplet.root.schedule=--R-", edits)),
            Run.of("validate ../examples/logs/weak-read.jsonl --timeout", damaged("90s", edits)),
            Run.of("explore mark-sweep --timeout 1ms --vary", damaged("objects=1..2", edits)));
    assertThat(runs)
        .allSatisfy(run -> assertThat(run.out() + run.err()).doesNotContain("An engine failed"));
  }
}
