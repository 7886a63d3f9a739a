package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The audit of Java state, against a plain enumeration of that state. Random statements on three
 * fields go into a collector's sweep and its barrier.
 */
class AuditOracleTest {
  private static final int MOST_VALUES = 500;

  @TempDir Path folder;

  /** In Java, and as a test runs it. It gives false if it returns or throws. */
  private record Statement(String java, Predicate<int[]> goesOn) {
    static Statement draw(Random random, boolean mayLeave) {
      int x = random.nextInt(3);
      int y = random.nextInt(3);
      int k = 1 + random.nextInt(4);
      return switch (random.nextInt(mayLeave ? 8 : 5)) {
        case 0 -> of("f%d = %d;".formatted(x, k), f -> put(f, x, k));
        case 1 -> of("f%d++;".formatted(x), f -> put(f, x, f[x] + 1));
        case 2 -> of("f%d = (f%d + 1) %% %d;".formatted(x, y, k), f -> put(f, x, (f[y] + 1) % k));
        case 3 -> of("{ int t = f%d; f%d = t ^ %d; }".formatted(y, x, k), f -> put(f, x, f[y] ^ k));
        case 4 ->
            of("f%d = Math.max(f%d, %d);".formatted(x, y, k), f -> put(f, x, Math.max(f[y], k)));
        case 5 ->
            of(
                "f%d = 6 / (%d - f%d);".formatted(x, k, y),
                f -> f[y] != k && put(f, x, 6 / (k - f[y])));
        default -> of("if (f%d == %d) return;".formatted(x, k), f -> f[x] != k);
      };
    }

    private static Statement of(String java, Predicate<int[]> goesOn) {
      return new Statement(java, goesOn);
    }

    private static boolean put(int[] fields, int field, int value) {
      fields[field] = value;
      return true;
    }
  }

  private enum Truth {
    MATTERS,

    /** It has few values, and none matters. */
    IDLE,
    UNKNOWN
  }

  private record Program(List<Statement> sweep, List<Statement> barrier) {
    /** Whether some series of sweeps and stores changes how far the barrier gets. */
    Truth truth() {
      boolean atFirst = run(barrier, new int[3]);
      List<List<Integer>> states = new ArrayList<>(List.of(List.of(0, 0, 0)));
      Set<List<Integer>> known = new HashSet<>(states);
      for (int next = 0; next < states.size() && next < MOST_VALUES; next++) {
        for (List<Statement> code : List.of(sweep, barrier)) {
          int[] fields = states.get(next).stream().mapToInt(Integer::intValue).toArray();
          if (run(code, fields) != atFirst && code.equals(barrier)) {
            return Truth.MATTERS;
          }
          Stream.of(IntStream.of(fields).boxed().toList()).filter(known::add).forEach(states::add);
        }
      }
      return states.size() > MOST_VALUES || !atFirst ? Truth.UNKNOWN : Truth.IDLE;
    }

    private static boolean run(List<Statement> code, int[] fields) {
      return code.stream().allMatch(statement -> statement.goesOn().test(fields));
    }
  }

  private static String javaOf(List<Statement> code) {
    return code.stream().map(Statement::java).collect(Collectors.joining(" "));
  }

  private static List<Program> programs(Truth wanted, int count) {
    Random random = new Random(1);
    return Stream.generate(
            () ->
                new Program(
                    Stream.generate(() -> Statement.draw(random, false)).limit(2).toList(),
                    Stream.generate(() -> Statement.draw(random, true)).limit(3).toList()))
        .filter(program -> program.truth() == wanted)
        .limit(count)
        .toList();
  }

  /** Those of some programs that pass, as an audit sees them. */
  private List<Program> passing(List<Program> programs, UnaryOperator<String> seen)
      throws IOException {
    SlipBatch batch = new SlipBatch(folder);
    batch.compile(
        programs.stream()
            .map(
                each ->
                    Map.of(
                        "fields", "int f0, f1, f2;",
                        "sweep", seen.apply(javaOf(each.sweep())),
                        "barrier", javaOf(each.barrier())))
            .toList());
    return programs.stream().filter(each -> batch.passes(programs.indexOf(each))).toList();
  }

  @Test
  void noStateThatMattersPasses() throws IOException {
    assertThat(passing(programs(Truth.MATTERS, 20), UnaryOperator.identity())).isEmpty();
  }

  @Test
  void idleStatePasses() throws IOException {
    List<Program> idle = programs(Truth.IDLE, 10);

    assertThat(passing(idle, UnaryOperator.identity())).isEqualTo(idle);
  }

  @Test
  void anAuditThatMissedWhatASweepLeavesWouldBeCaught() throws IOException {
    assertThat(passing(programs(Truth.MATTERS, 6), sweep -> "")).isNotEmpty();
  }
}
