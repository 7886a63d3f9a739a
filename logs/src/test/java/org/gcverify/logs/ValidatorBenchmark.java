package org.gcverify.logs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.gcverify.common.input.Place;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Verdict;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The speed of validating, against that of only parsing, in one run. See docs/performance.md. */
class ValidatorBenchmark {
  private static final int ROUNDS = 3;

  /**
   * A heap of lists, in which random lists are dropped and rebuilt, with a whole marking now and
   * then.
   */
  private static void writeLog(Path file, int live, int events) throws IOException {
    int length = 10;
    PrintWriter out = new PrintWriter(Files.newBufferedWriter(file));
    Random random = new Random(1);
    long[] heads = new long[live / length];
    long next = 1;
    for (int written = 0, round = 0; written < events; round++) {
      int list = round < heads.length ? round : random.nextInt(heads.length);
      long dropped = heads[list];
      heads[list] = next;
      for (int index = 0; index < length; index++, next++, written += 2) {
        out.println("{\"op\":\"alloc\",\"obj\":" + next + "}");
        out.println(
            index == 0
                ? "{\"op\":\"root\",\"slot\":\"r" + list + "\",\"value\":" + next + "}"
                : "{\"op\":\"store\",\"obj\":"
                    + (next - 1)
                    + ",\"field\":\"next\",\"value\":"
                    + next
                    + "}");
      }
      if (round % heads.length == heads.length - 1 && round > heads.length) {
        out.println("{\"op\":\"begin-mark\"}");
        LongStream.of(heads)
            .flatMap(head -> LongStream.range(head, head + length))
            .forEach(
                id ->
                    out.println(
                        "{\"op\":\"shade\",\"obj\":"
                            + id
                            + "}\n{\"op\":\"scan\",\"obj\":"
                            + id
                            + "}"));
        out.println("{\"op\":\"end-mark\"}");
        written += 2 * live + 2;
      }
      // From the tail, so that each free needs a search.
      for (int index = length - 1; dropped > 0 && index >= 0; index--, written++) {
        out.println("{\"op\":\"free\",\"obj\":" + (dropped + index) + "}");
      }
    }
    out.close();
  }

  /** The same log in version 2, with addresses, sizes and a barrier. */
  private static void rewrite(Path from, Path to) throws IOException {
    Pattern id = Pattern.compile("(\"(?:obj|value)\":)(\\d+)");
    try (Stream<String> lines = Files.lines(from);
        PrintWriter out = new PrintWriter(Files.newBufferedWriter(to))) {
      out.println("{\"op\":\"log\",\"version\":2,\"ids\":\"address\",\"barrier\":\"hybrid\"}");
      lines
          .map(
              line ->
                  id.matcher(line)
                      .replaceAll(
                          each ->
                              "$1\"0x"
                                  + Long.toHexString(
                                      0x7f0000000000L + 32 * Long.parseLong(each.group(2)))
                                  + "\""))
          .forEach(
              line ->
                  out.println(line.contains("alloc") ? line.replace("}", ",\"size\":32}") : line));
    }
  }

  private interface Reading {
    boolean succeeds(InputStream log) throws IOException;
  }

  private static double seconds(Path file, Reading work) throws IOException {
    double best = Double.MAX_VALUE;
    for (int round = 0; round < ROUNDS; round++) {

      long start = System.nanoTime();
      try (InputStream log = Files.newInputStream(file)) {
        assertThat(work.succeeds(log)).isTrue();
      }
      best = Math.min(best, (System.nanoTime() - start) / 1e9);
    }
    return best;
  }

  private static boolean parse(InputStream log) throws IOException {
    EventReader reader = new EventReader(log, Place.of("log"), "");
    long sum = 0;
    for (Event event = reader.next(); event != null; event = reader.next()) {
      sum += event.stamp().line();
    }
    return sum != 0;
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1000000, 10000000",
    "1, 100000, 2500000",
    "1, 100000, 25000000",
    "2, 1000000, 10000000",
    "2, 100000, 2500000",
    "2, 100000, 25000000"
  })
  void validatingAgainstParsing(int version, int live, int events, @TempDir Path folder)
      throws IOException {
    Path file = folder.resolve("log.jsonl");
    writeLog(version == 1 ? file : folder.resolve("plain"), live, events);
    if (version == 2) {
      rewrite(folder.resolve("plain"), file);
    }
    double parsing = seconds(file, ValidatorBenchmark::parse);
    double validating =
        seconds(
            file,
            log ->
                Validator.validate(log, Place.of(file), "", Limits.none(1)).verdict()
                    == Verdict.HOLDS);
    System.out.printf(
        Locale.ROOT,
        "version %d, %,d live, %,d events: parsing %.2f s, validating %.2f s, speed ratio %.2f%n",
        version,
        live,
        events,
        parsing,
        validating,
        parsing / validating);
  }
}
