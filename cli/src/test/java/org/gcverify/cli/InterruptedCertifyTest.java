package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("thorough")
class InterruptedCertifyTest {
  private static final String CERTIFY =
      "certify mark-sweep --set objects=3 --level deep --property NoFreeTouched --workers 1 --jpf"
          + " none --out .";

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itLeavesNoChildNoScratchAndTheEarlierReport(boolean isKilledOutright, @TempDir Path folder)
      throws Exception {
    Path page = Files.writeString(folder.resolve("index.html"), "earlier");
    try (Launched certify = Launched.in(folder, CERTIFY)) {
      Launched.await(() -> certify.printed().contains("TLC: "));
      List<ProcessHandle> children = certify.process().descendants().toList();
      assertThat(folder.resolve("tmp")).isNotEmptyDirectory();

      if (isKilledOutright) {
        certify.process().toHandle().destroyForcibly();
      } else {
        certify.process().toHandle().destroy();
      }

      assertThat(certify.exit()).isGreaterThan(3);
      assertThat(certify.printed().contains("add --resume")).isEqualTo(!isKilledOutright);
      assertThat(children).isNotEmpty();
      // An orphan that has ended can stay listed until it is reaped, but without its command.
      Launched.await(() -> children.stream().allMatch(child -> child.info().command().isEmpty()));
    }
    assertThat(folder.resolve("tmp")).isEmptyDirectory();
    assertThat(page).hasContent("earlier");
    assertThat(Run.of(CERTIFY.replace(" .", ""), folder, "--resume", "--timeout", "1ms").out())
        .containsPattern("holds +Explorer on the Java +441,625");
  }
}
