package org.gcverify.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/tutorial.md to the letter, in an empty folder with the jar. */
@Tag("thorough")
class TutorialIT {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\\n(.*?)^```$");

  @TempDir Path folder;
  private String function = "";
  private String printed = "";

  @Test
  void eachStepDoesWhatItSays() throws Exception {
    Files.copy(Path.of("target/gcverify.jar"), folder.resolve("gcverify.jar"));
    for (MatchResult block :
        BLOCK.matcher(Files.readString(Path.of("../docs/tutorial.md"))).results().toList()) {
      List<String> lines = block.group(2).lines().toList();
      switch (block.group(1)) {
        case "sh" -> run(lines);
        case "diff" -> edit(lines);
        default ->
            assertThat(printed)
                .containsSubsequence(
                    lines.stream()
                        .map(String::strip)
                        .filter(line -> !line.isEmpty() && !line.equals("..."))
                        .toList());
      }
    }
    assertThat(folder.resolve("gcverify-report/index.html")).content().contains("clear-barrier");
    assertThat(folder.resolve("my-project/target/surefire-reports/MyProjectTest.txt"))
        .content()
        .contains("Tests run: 2, Failures: 0, Errors: 0");
  }

  /** On a terminal, which script(1) provides. */
  @Test
  void aTerminalGetsColourUnlessItDeclines() throws Exception {
    assumeTrue(
        Files.isExecutable(Path.of("/usr/bin/script"))
            && System.getProperty("os.name").equals("Linux"));
    Files.copy(Path.of("target/gcverify.jar"), folder.resolve("gcverify.jar"));
    String explore =
        "TERM=xterm script -qec 'java -jar gcverify.jar explore mark-sweep --set objects=1'"
            + " /dev/null";
    run(List.of("env -u NO_COLOR " + explore));
    assertThat(printed).contains("\033[32mholds");
    run(List.of("NO_COLOR=1 " + explore));
    assertThat(printed).contains("holds").doesNotContain("\033");
  }

  private void run(List<String> lines) throws Exception {
    for (String line : lines) {
      if (line.startsWith("gcverify()")) {
        function = line;
        continue;
      }
      Process shell =
          new ProcessBuilder("bash", "-c", function + "\n" + line)
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .start();
      printed = new String(shell.getInputStream().readAllBytes(), UTF_8);
      assertThat(shell.waitFor())
          .as("%s%n%s", line, printed)
          .isEqualTo(line.endsWith("# exit 1") ? 1 : 0);
    }
  }

  private void edit(List<String> diff) throws IOException {
    Path file = folder.resolve("MyCollector.java");
    String before = sideOf(diff, "+");
    assertThat(Files.readString(file)).containsOnlyOnce(before);
    Files.writeString(file, Files.readString(file).replace(before, sideOf(diff, "-")));
  }

  private static String sideOf(List<String> diff, String otherSide) {
    return diff.stream()
        .filter(line -> !line.startsWith(otherSide))
        .map(line -> line.substring(1) + "\n")
        .collect(Collectors.joining());
  }
}
