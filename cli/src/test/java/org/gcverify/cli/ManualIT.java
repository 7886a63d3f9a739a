package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each command of the README and of the task pages ends and prints as the page says. */
class ManualIT {
  private static final String OWN_DESIGN = "docs/check-my-design.md";
  static final List<String> WITH_QUICK_COMMANDS =
      List.of(
          "README.md",
          OWN_DESIGN,
          "docs/interference.md",
          "docs/deadlines.md",
          "docs/judge-my-runtime.md");

  @TempDir Path folder;

  /** Commands in this JVM save their counterexamples in its folder. */
  @AfterAll
  static void removeTraces() throws IOException {
    FileUtils.deleteDirectory(new File("gcverify-traces"));
  }

  @ParameterizedTest
  @FieldSource("WITH_QUICK_COMMANDS")
  void theQuickCommandsDoWhatThePageSays(String page) throws Exception {
    new PageRunner(folder, false).follow(Files.readString(Path.of("..", page)));
  }

  @ParameterizedTest
  @FieldSource("WITH_QUICK_COMMANDS")
  @ValueSource(strings = "docs/certify.md")
  @Tag("thorough")
  void allCommandsDoWhatThePageSays(String page) throws Exception {
    new PageRunner(folder, true).follow(Files.readString(Path.of("..", page)));
    if (page.equals(OWN_DESIGN)) {
      assertThat(folder.resolve("gcverify-report/index.html")).content().contains("clear-barrier");
      assertThat(folder.resolve("my-project/target/surefire-reports/MyProjectTest.txt"))
          .content()
          .contains("Tests run: 2, Failures: 0, Errors: 0");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ./gcverify list no-such-collector |      |             | the exit code
          ./gcverify list # exit 1          |      |             | the exit code
          false # slow                      |      |             | the exit code
          ./gcverify list                   |      | not printed | the output
          ./gcverify new my-collector       | diff | -not there  | the file to edit
          mvn verify                        |      | BUILD       | the commands that were run
          """)
  void aWrongPageFails(String command, String language, String block, String complaint) {
    String page =
        "```sh\n%s\n```\n```%s\n%s\n```\n"
            .formatted(command, language == null ? "" : language, block);
    assertThatThrownBy(() -> new PageRunner(folder, true).follow(page))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(complaint);
  }

  /** On a terminal, which script(1) provides. */
  @Test
  @Tag("thorough")
  void aTerminalGetsColourUnlessItDeclines() throws Exception {
    assumeTrue(
        Files.isExecutable(Path.of("/usr/bin/script"))
            && System.getProperty("os.name").equals("Linux"));
    PageRunner runner = new PageRunner(folder, true);
    String explore =
        "TERM=xterm script -qec './gcverify explore mark-sweep --set objects=1' /dev/null";
    Run coloured = runner.inShell("env -u NO_COLOR " + explore);
    Run plain = runner.inShell("NO_COLOR=1 " + explore);
    assertThat(List.of(coloured.exit(), plain.exit())).containsOnly(0);
    assertThat(coloured.out()).contains("\033[32mholds");
    assertThat(plain.out()).contains("holds").doesNotContain("\033");
  }
}
