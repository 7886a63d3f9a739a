package org.gcverify.conformance.symmetry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ShapeTest {
  private static final int NODES = 5;
  private static final int DEGREE = 2;

  /** Each row is a label and then the targets. Few values, so that nodes often look alike. */
  private static int[][] graph(Random random) {
    int[][] rows = new int[NODES][];
    for (int node = 0; node < NODES; node++) {
      rows[node] =
          new int[] {
            random.nextInt(6) / 5,
            random.nextInt(NODES + 1),
            random.nextInt(2) * random.nextInt(NODES + 1)
          };
    }
    return rows;
  }

  /** Node n becomes node {@code names[n]}. */
  private static int[][] renamed(int[][] rows, List<Integer> names) {
    int[][] result = new int[NODES][];
    for (int node = 1; node <= NODES; node++) {
      int[] row = rows[node - 1];
      int one = names.get(row[1]);
      int other = names.get(row[2]);
      result[names.get(node) - 1] = new int[] {row[0], Math.max(one, other), Math.min(one, other)};
    }
    return result;
  }

  private static int[][] canonized(int[][] rows) {
    Shape shape = new Shape(IntStream.generate(() -> DEGREE).limit(NODES).toArray());
    shape.group(1, NODES + 1);
    for (int node = 1; node <= NODES; node++) {
      shape.describe(node, rows[node - 1][0], 0);
      shape.link(node, 0, rows[node - 1][1]);
      shape.link(node, 1, rows[node - 1][2]);
    }
    shape.canonize();
    return IntStream.rangeClosed(1, NODES)
        .mapToObj(
            node ->
                new int[] {(int) shape.label(node), shape.target(node, 0), shape.target(node, 1)})
        .toArray(int[][]::new);
  }

  private static Stream<List<Integer>> namings(List<Integer> begun) {
    return begun.size() > NODES
        ? Stream.of(begun)
        : IntStream.rangeClosed(1, NODES)
            .boxed()
            .filter(name -> !begun.contains(name))
            .flatMap(name -> namings(Stream.concat(begun.stream(), Stream.of(name)).toList()));
  }

  @Property(seed = "1", tries = 300)
  void allRenamingsHaveOneFormWhichIsOneOfThem(@ForAll long seed) {
    int[][] rows = graph(new Random(seed));
    int[][] form = canonized(rows);

    assertThat(namings(List.of(0)).map(names -> renamed(rows, names)))
        .allMatch(each -> Arrays.deepEquals(canonized(each), form))
        .anyMatch(each -> Arrays.deepEquals(each, form));
  }

  @Property(seed = "1", tries = 20)
  void aFixedEdgeKeepsItsPlace(@ForAll boolean isFixed) {
    Shape shape = new Shape(2);
    shape.fix(1, isFixed ? 1 : 0);
    shape.link(1, 1, 1);

    shape.canonize();

    assertThat(shape.target(1, 0)).isEqualTo(isFixed ? 0 : 1);
  }

  @Property(seed = "1", tries = 20)
  void nothingCrossesAGroupOrASplit(@ForAll boolean isRising) {
    Shape shape = new Shape(2, 2);
    shape.describe(1, isRising ? 7 : 8, 1);
    shape.describe(2, isRising ? 8 : 7, 0);
    shape.link(1, 1, 2);

    shape.canonize();

    assertThat(List.of((int) shape.label(1), shape.target(1, 0), shape.target(1, 1)))
        .containsExactly(isRising ? 7 : 8, 0, 2);
  }
}
