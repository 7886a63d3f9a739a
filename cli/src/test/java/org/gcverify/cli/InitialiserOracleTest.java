package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The audit of static initialisers, against the JVM. Random ones read or write some data, by some
 * route. If it makes a difference when the JVM runs one, the audit must not pass it.
 */
class InitialiserOracleTest {
  /** The declaration of some data, and the expression for it. */
  private static final List<List<String>> DATA =
      List.of(
          List.of("static int data;", "data"),
          List.of("static final int[] DATA = {0};", "DATA[0]"),
          List.of("static class Box { int n; } static final Box BOX = new Box();", "BOX.n"),
          List.of("static final List<int[]> ALL = List.of(new int[1]);", "ALL.get(0)[0]"),
          List.of("enum Cell { IT; int n; }", "Cell.values()[0].n"),
          List.of("interface Has { int[] DATA = {0}; }", "Has.DATA[0]"),
          List.of("static class Other { static int n; }", "Other.n"));

  private static final List<String> ROUTES =
      List.of(
          "static class Once { static int seen = %s;",
          "static int use() { return %s; } static class Once { static int seen = use();",
          "static class Once { static java.util.function.IntSupplier use = () -> %s;"
              + " static int seen = use.getAsInt();",
          "static class Next { int n = %s; } static class Once { static int seen = new Next().n;",
          "static class Above { static int seen = %s; } static class Once extends Above {");

  private static final String DRIVER =
      " static int go() { return seen; } } public static String observe(boolean early) {"
          + " if (early) Once.go(); %1$s += 10; int before = %1$s;"
          + " return before + \" \" + Once.go() + \" \" + %1$s; }";

  @TempDir Path folder;

  private static String draw(Random random) {
    List<String> data = DATA.get(random.nextInt(DATA.size()));
    String use = List.of("%s", "%s = 3", "Math.max(1, 2)").get(random.nextInt(3));
    return data.get(0)
        + ROUTES.get(random.nextInt(ROUTES.size())).formatted(use.formatted(data.get(1)))
        + DRIVER.formatted(data.get(1));
  }

  private Object observed(int index, boolean early) throws Exception {
    try (URLClassLoader fresh = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      return fresh
          .loadClass("Mine" + index)
          .getMethod("observe", boolean.class)
          .invoke(null, early);
    }
  }

  /** For each, whether its moment matters and whether it passes, if a step has some code. */
  private List<String> verdicts(int count, String step) throws Exception {
    Random random = new Random(1);
    SlipBatch batch = new SlipBatch(folder);
    batch.compile(
        Stream.generate(() -> Map.of("plugin", draw(random), "scan", step)).limit(count).toList());
    List<String> verdicts = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      boolean matters = !observed(index, true).equals(observed(index, false));
      verdicts.add((matters ? "matters" : "idle") + (batch.passes(index) ? " passes" : " fails"));
    }
    return verdicts;
  }

  @Test
  void justThoseWhoseMomentMattersAreRefused() throws Exception {
    assertThat(verdicts(30, "if (heap.fieldCount(object) > 9) Once.go();"))
        .containsOnly("matters fails", "idle passes");
  }

  @Test
  void anAuditThatMissedTheUseOfAClassWouldBeCaught() throws Exception {
    assertThat(verdicts(4, "")).contains("matters passes");
  }
}
