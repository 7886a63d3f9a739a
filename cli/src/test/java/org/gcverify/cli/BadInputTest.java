package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          explor mark-sweep | unknown command 'explor'; did you mean 'explore'?
          explore | Missing required parameter: 'TARGET'
          explore mark-swep | unknown collector 'mark-swep'; did you mean 'mark-sweep'?
          explore mark-sweep --wokers 2 | did you mean '--workers'?
          explore mark-sweep --workers 0 | --workers: must be from 1 to 256, not 0
          explore mark-sweep --timeout soon | --timeout: 'soon' is not a time
          explore mark-sweep --set barier=none | --set barier=none: unknown setting 'barier'; did you mean 'barrier'?
          explore mark-sweep --set barrier=deleton | did you mean 'deletion'?
          explore mark-sweep --set barrier | expected name=value
          explore mark-sweep --set objects=two | objects must be a whole number
          explore mark-sweep --set objects=99999999999999999999 | objects must be from 1 to 60
          explore mark-sweep --property NoLiveFree | did you mean 'NoLiveFreed'?
          explore mark-sweep --property TypeOK | 'gcverify check' judges TypeOK
          explore mark-sweep --vary objects | such as objects=1..3
          explore mark-sweep --vary barrier,Barrier | barrier is given twice
          explore mark-sweep --vary objects=1..60,fields=1..8,slots=1..8,barrier | limit of 4096
          explore Spec.tla | only 'gcverify check' takes a TLA+ module
          check Missing.tla | Missing.tla: no such file
          check mark-sweep --tlc pom.xml | pom.xml: not a jar
          replay src | src: is a folder
          jpf mark-sweep --property TypeOK | Java PathFinder judges only NoLiveFreed
          certify --require jfp | did you mean 'jpf'?
          explore metronome --set page-size=3 | page-size must be a power of two
          explore metronome --set collector-beats=5 | collector-beats must be less than beats
          explore syncopation --set objects=59 | the design needs 63 blocks
          """)
  void aBadCommandLineIsRefused(String command, String message) {
    Run.of(command).assertRefused(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          objects = "2" | d.toml:3: objects must be a whole number, not the text '2'
          objects = 2.5 | d.toml:3: objects must be a whole number
          objects = 0 | d.toml:3: objects must be from 1 to 60
          barrier = none | d.toml:3: not valid TOML
          barrier = [1] | d.toml:3: barrier must be one of
          root_scn = "atomic" | d.toml:3: unknown setting 'root_scn'; did you mean 'root-scan'?
          Slots = 1 | d.toml:3: slots is given twice
          [[heaplet]] | d.toml:3: unknown setting 'heaplet'
          format-version = 2 | d.toml:3: this gcverify reads designs of format-version 1
          """)
  void aBadDesignFileIsRefusedWithItsLine(String line, String message) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("d.toml"), "collector = \"mark-sweep\"\nslots = 2\n" + line);

    Run.of("explore", file).assertRefused(message);
    assertThat(Run.of("explore --json", file).json().path("line").asInt()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aDesignFileAsPeopleSaveItGivesTheSameResult(String charset) throws IOException {
    String text =
        "\uFEFF\r\n# caf\u00e9\r\nCollector = 'Mark-Sweep'\r\n\r\nROOT_SCAN = \"Rescan\"  ";
    Path file = Files.writeString(folder.resolve("my design.TOML"), text, Charset.forName(charset));

    assertThat(Run.of("explore", file).out())
        .startsWith("mark-sweep")
        .isEqualTo(Run.of("explore mark-sweep --set root-scan=rescan").out());
  }

  @Test
  void aFilePastTheLimitIsRefused() throws IOException {
    Run.of("explore", Files.writeString(folder.resolve("d.toml"), "#".repeat((1 << 20) + 1)))
        .assertRefused("limit of 1 MiB");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "formatVersion":1 | "formatVersion":2 | t.json:2: this gcverify reads traces of formatVersion 1
          "collector":"mark-sweep" | "collector":"mark-swep" | t.json:2: unknown collector
          "objects":2 | "objects":3 | t.json:5: the initial state does not fit
          "per-thread" | "atomic" | does not fit: grey is
          "SweepGarbage" | "SweepGarbge" | t.json:14: step 9 does not fit: unknown action 'SweepGarbge'; did you mean 'SweepGarbage'?
          "vars": | "vars" | t.json:3: not valid JSON
          "states" | "stats" | an ITF trace needs "states"
          """)
  void aTraceThatDoesNotFitIsRefusedWithItsLine(String good, String bad, String message)
      throws IOException {
    String text =
        Files.readString(Path.of("src/test/resources/trace-v1.itf.json")).replace(good, bad);

    Run.of("replay", Files.writeString(folder.resolve("t.json"), text)).assertRefused(message);
  }
}
