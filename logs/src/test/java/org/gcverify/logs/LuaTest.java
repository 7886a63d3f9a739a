package org.gcverify.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Verdict;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Debian's Lua 5.4.4, with the hook of examples/lua. */
@Tag("thorough")
@EnabledIfSystemProperty(named = "deep", matches = ".*", disabledReason = "needs -Ddeep")
class LuaTest {
  private static final String EXAMPLE = "../examples/lua/";
  private static final List<String> MODES = List.of("incremental", "generational");

  @TempDir static Path folder;

  @BeforeAll
  static void build() throws Exception {
    Shell.assumeInstalled("cc");
    Shell built = Shell.run(EXAMPLE + "build \"$1\"", folder);
    assumeTrue(built.exit() != 3, built.printed());
    built.assertSucceeds();
  }

  private static Shell run(String lua, String script) throws Exception {
    Files.deleteIfExists(folder.resolve("log"));
    return Shell.run("GCVERIFY_LOG=$1/log timeout 60 \"$1/$2\" " + EXAMPLE + script, folder, lua);
  }

  private static Outcome judged() throws IOException {
    return Logs.validate(Files.readAllBytes(folder.resolve("log")));
  }

  @ParameterizedTest
  @CsvSource({
    "workout.lua incremental, BarrierRuns",
    "workout.lua generational, BarrierRuns",
    "trees.lua incremental, MarkingComplete",
    "trees.lua generational, MarkingComplete"
  })
  void itHoldsInBothModes(String script, String property) throws Exception {
    run("lua", script).assertSucceeds();
    assertThat(judged().held()).as(Logs.textOf(judged())).contains("NoLiveFreed", property);
  }

  @Test
  void theLostMetatableOfAnAllWeakTableIsCaught() throws Exception {
    run("lua", "all-weak.lua");
    // Lua may crash before the free is written.
    assertThat(judged().property()).get().isIn("NoLiveFreed", "MarkingComplete");
  }

  static Stream<String> barrierCalls() {
    return Map.of(
            "lapi.c",
            9,
            "lcode.c",
            1,
            "lfunc.c",
            2,
            "lparser.c",
            7,
            "ltable.c",
            1,
            "lundump.c",
            3,
            "lvm.c",
            4,
            "lvm.h",
            1)
        .entrySet()
        .stream()
        .flatMap(
            file ->
                IntStream.rangeClosed(1, file.getValue())
                    .mapToObj(call -> file.getKey() + ":" + call))
        .sorted();
  }

  @ParameterizedTest
  @MethodSource("barrierCalls")
  void aRemovedBarrierIsCaughtJustIfItHadWork(String call) throws Exception {
    Shell.run(EXAMPLE + "build \"$1\" $2", folder, call).assertSucceeds();
    for (String mode : MODES) {
      boolean wasNeeded =
          run("lua-" + call, "workout.lua " + mode + " 150").printed().contains("was needed");
      assertThat(judged().verdict())
          .as(mode)
          .isEqualTo(wasNeeded ? Verdict.VIOLATED : Verdict.HOLDS);
    }
  }
}
