package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What was written against the release d8e13e2 keeps working. Its files are never edited. */
class ReleasedApiTest {
  private static final Path RELEASED = Path.of("src/test/resources/released");

  /** The lines that javap prints for each class. */
  static Stream<Named<List<String>>> classes() throws IOException {
    return Stream.of(Files.readString(RELEASED.resolve("public-api.txt")).split("(?m)^}\\R"))
        .map(text -> text.lines().toList())
        .map(lines -> Named.of(nameIn(lines), lines));
  }

  private static String nameIn(List<String> lines) {
    return lines.get(0).replaceFirst(".*?(org\\.gcverify[\\w.$]+).*", "$1");
  }

  /** What is gone or changed, and any method that an old implementation would lack. */
  private static List<String> breaches(List<String> released) {
    StringWriter printed = new StringWriter();
    PrintWriter out = new PrintWriter(printed, true);
    ToolProvider.findFirst("javap")
        .orElseThrow()
        .run(out, out, "-cp", System.getProperty("java.class.path"), nameIn(released));
    List<String> now = printed.toString().lines().toList();
    return Stream.concat(
            released.stream().filter(line -> !now.contains(line)),
            now.stream().filter(line -> line.contains(" abstract ") && !released.contains(line)))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("classes")
  void eachSignatureIsStillThere(List<String> released) {
    assertThat(breaches(released)).isEmpty();
  }

  @Test
  void aLostMethodAndANewAbstractOneAreNoticed() throws IOException {
    List<String> plugin = new ArrayList<>(classes().findFirst().orElseThrow().getPayload());
    String required = plugin.set(1, "  public void gone();");

    assertThat(breaches(plugin)).containsExactly("  public void gone();", required);
  }

  @Test
  @Tag("thorough")
  void theReleasedPluginCompilesAndIsCertified(@TempDir Path folder) throws IOException {
    FileUtils.copyDirectory(RELEASED.resolve("plugin").toFile(), folder.toFile());
    Path sources = folder.resolve("org/gcverify/tutorial");
    assertThat(
            ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(
                    System.out,
                    System.err,
                    "-proc:none",
                    sources.resolve("DeferredCounts.java").toString(),
                    sources.resolve("DeferredCountsPlugin.java").toString()))
        .isZero();

    Run run =
        Run.of(
            "certify deferred-counts --jpf none --classpath",
            folder,
            "--out",
            folder.resolve("report"));

    assertThat(run.exit()).as(run.out() + run.err()).isZero();
    assertThat(run.out()).containsPattern("necessary +Safeguard");
  }
}
