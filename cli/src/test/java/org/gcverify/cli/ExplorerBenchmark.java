package org.gcverify.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.gcverify.cli.design.Targets;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.explore.SubjectSystem;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.tlc.CollectorModel;
import org.gcverify.explorer.StateStore;
import org.gcverify.explorer.TransitionSystem;
import org.gcverify.tla.output.TlcReport;
import org.gcverify.tla.run.TlcProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The explorer against TLC and SPIN on the same models, and on the largest designs, each a whole
 * process. It needs the built jar. See docs/performance.md.
 */
class ExplorerBenchmark {
  private static final List<Property> CHECKED =
      List.of(Property.NO_LIVE_FREED, Property.NO_FREE_TOUCHED);
  private static final Path PEERS = Path.of("src/test/resources/peers");
  private static final int BYTES_A_STATE = 64;

  @TempDir Path folder;

  private static List<String> explorer(String words, String search, int workers, String heap) {
    List<String> command = new ArrayList<>(List.of("env", "JAVA_OPTS=" + heap, "../gcverify"));
    command.addAll(
        List.of(
            ("explore "
                    + words.replace(" ", " --set ")
                    + " --json --property NoLiveFreed,NoFreeTouched --search "
                    + search
                    + " --workers "
                    + workers)
                .split(" ")));
    return command;
  }

  /** A whole process, by GNU time. */
  private record Measured(String out, double seconds, long megabytes) {
    static Measured of(Path folder, List<String> command) throws IOException {
      Path figures = folder.resolve("figures");
      List<String> timed =
          new ArrayList<>(List.of("/usr/bin/time", "-q", "-f", "%e %M", "-o", figures.toString()));
      timed.addAll(command);
      Process process =
          new ProcessBuilder(timed).redirectError(ProcessBuilder.Redirect.DISCARD).start();
      String out = new String(process.getInputStream().readAllBytes(), UTF_8);
      process.onExit().join();
      String[] parts = Files.readString(figures).strip().split(" ");
      return new Measured(out, Double.parseDouble(parts[0]), Long.parseLong(parts[1]) / 1024);
    }

    JsonNode json() throws IOException {
      return new ObjectMapper().readTree(out);
    }
  }

  /** SPIN's time leaves out its compiler's. Without its reduction it must count the same states. */
  @ParameterizedTest
  @CsvSource({
    "mark-sweep objects=4, marksweep.pml, -DN=4, -DNOREDUCE, 10000000",
    "hierarchical heaplet.child.objects=2, hierarchical.pml, -DR=1 -DC=2 -DCYCLE=1, -DNOREDUCE,"
        + " 20000000",
    "on-the-fly memory-model=tso store-buffer=1, onthefly.pml, -DN=2 -DM=1 -DS=2 -DBUF=1, '',"
        + " 10000000"
  })
  void againstSpin(String words, String model, String sizes, String reduction, int depth)
      throws IOException {
    Files.copy(PEERS.resolve(model), folder.resolve(model));
    String build = "cd \"$0\" && spin $1 -a $2 && gcc -O2 -DSAFETY $3 -o pan pan.c";
    Measured.of(folder, List.of("sh", "-c", build, folder.toString(), sizes, model, reduction));
    Measured spin =
        Measured.of(folder, List.of(folder.resolve("pan").toString(), "-w26", "-m" + depth));
    assertThat(spin.out()).contains("errors: 0").doesNotContain("too small");

    for (String run : List.of("explicit 1", "explicit 2", "symbolic 1")) {
      String[] parts = run.split(" ");
      Measured explored =
          Measured.of(folder, explorer(words, parts[0], Integer.parseInt(parts[1]), ""));
      long states = explored.json().path("distinctStates").asLong();
      assertThat(explored.json().path("verdict").asText()).isEqualTo("holds");
      assertThat(spin.out())
          .contains(
              reduction.isEmpty() ? "+ Partial Order Reduction" : " " + states + " states, stored");
      System.out.printf(
          Locale.ROOT,
          "%s: %,d states; SPIN %.1f s, %,d MB; %s %.1f s, %,d MB; ratio %.2f%n",
          words,
          states,
          spin.seconds(),
          spin.megabytes(),
          run,
          explored.seconds(),
          explored.megabytes(),
          spin.seconds() / explored.seconds());
    }
  }

  private static Path sketch(String name) {
    return WholeCollectorsTest.FOLDER.resolve(name);
  }

  /** A search of the harms, and perhaps of more properties. */
  private Measured explore(String words, String more, Object... options) throws IOException {
    List<String> parts = new ArrayList<>(List.of(words.replace(" ", " --set ").split(" ")));
    String target = parts.get(0);
    if (target.contains(".")) {
      parts.set(0, (target.endsWith(".java") ? sketch(target) : PEERS.resolve(target)).toString());
    }
    String properties = "NoLiveFreed,NoFreeTouched,ContentsPreserved" + more;
    parts.addAll(0, List.of("../gcverify", "explore"));
    parts.addAll(List.of("--json", "--timeout", "1h", "--property", properties));
    Stream.of(options).map(Object::toString).forEach(parts::add);
    Measured run = Measured.of(folder, parts);
    System.out.printf(
        Locale.ROOT,
        "%s%s: %s; %,d states, %,d nodes, %,d runs, %d steps; %.0f s, %,d MB%n",
        words,
        more,
        run.json().path("verdict").asText(),
        run.json().path("distinctStates").asLong(),
        run.json().path("nodes").asLong(),
        run.json().path("runs").asLong(),
        run.json().path("trace").size(),
        run.seconds(),
        run.megabytes());
    return run;
  }

  /** Each is the usual command, which chooses its search. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "hierarchical heaplet.root.objects=2 heaplet.child.objects=2",
        "siblings.toml",
        "on-the-fly memory-model=relaxed store-buffer=1 stale-values=1 late-loads=0",
        "on-the-fly memory-model=tso store-buffer=1 mutators=2"
      })
  void atScale(String words) throws IOException {
    assertThat(explore(words, "").json().path("verdict").asText()).isEqualTo("holds");
  }

  @ParameterizedTest
  @CsvSource({
    "Go.java mutators=2 memory-model=tso, symbolic",
    "Shenandoah.java mutators=2 memory-model=tso, symbolic",
    "Zgc.java mutators=2 slots=1 memory-model=tso, symbolic",
    "G1.java, symbolic",
    "G1.java mutators=2 slots=1, symbolic",
    "GenerationalZgc.java, explicit"
  })
  void wholeCollectors(String words, String search) throws IOException {
    assertThat(explore(words, "", "--search", search).json().path("verdict").asText())
        .isEqualTo("holds");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Go.java mutators=2 slots=1 memory-model=tso",
        "hierarchical heaplet.child.objects=2"
      })
  void withLiveness(String words) throws IOException {
    String liveness =
        ",CycleTerminates,GarbageEventuallyFreed"
            + (words.contains(".java") ? ",OperationsGoOn" : "");

    assertThat(explore(words, liveness).json().path("verdict").asText()).isEqualTo("holds");
  }

  /** The usual command, with every property. */
  @ParameterizedTest
  @ValueSource(strings = {"chain.toml", "siblings.toml"})
  void interference(String tree) throws IOException {
    String file = PEERS.resolve(tree).toAbsolutePath().toString();
    String command = "cd \"$0\" && \"$1\" explore \"$2\" --interference --json";
    String launcher = Path.of("../gcverify").toAbsolutePath().toString();
    Measured run =
        Measured.of(folder, List.of("sh", "-c", command, folder.toString(), launcher, file));

    assertThat(run.json().path("verdict").asText()).isEqualTo("holds");
    System.out.printf(
        Locale.ROOT,
        "%s: %,d states; %d of %d races occur; %.0f s, %,d MB%n",
        tree,
        run.json().path("distinctStates").asLong(),
        run.json().path("witnesses").findValues("traceFile").size(),
        run.json().path("witnesses").size(),
        run.seconds(),
        run.megabytes());
  }

  @ParameterizedTest
  @CsvSource({"Go, repeat-rounds", "Shenandoah, atomic-healing", "Zgc, remapped-colour"})
  void bySampling(String name, String safeguard) throws IOException {
    Path trace = folder.resolve("trace.json");
    String words = name + ".java mutators=2 " + safeguard + "=off";
    Measured run = explore(words, "", "--sample", "--workers=1", "--trace", trace);

    assertThat(run.json().path("verdict").asText()).isEqualTo("violated");
    assertThat(Run.of("replay", trace, "--classpath", sketch(name + ".java")).exit()).isEqualTo(1);
  }

  @Test
  void certify() throws IOException {
    String out = folder.resolve("report").toString();
    Measured run =
        Measured.of(
            folder, List.of("../gcverify", "certify", "--json", "--jpf=none", "--out", out));

    assertThat(run.json().path("verdict").asText()).isEqualTo("holds");
    System.out.printf(Locale.ROOT, "certify: %.0f s%n", run.seconds());
  }

  private static Design design(String words) {
    List<String> parts = List.of(words.split(" "));
    return Targets.override(Targets.resolve(parts.get(0)), parts.subList(1, parts.size()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hierarchical heaplet.child.objects=2 cycle-collector=off",
        "mark-sweep objects=3"
      })
  void againstTlc(String words) throws IOException {
    int cores = Runtime.getRuntime().availableProcessors();
    Measured explored = Measured.of(folder, explorer(words, "explicit", cores, ""));
    double explorer = explored.seconds();
    long start = System.nanoTime();
    TlcReport report =
        TlcProcess.run(
            CollectorModel.of(design(words), CHECKED), cores, List.of(), Limits.none(cores));
    double tlc = (System.nanoTime() - start) / 1e9;
    assertThat(report.isComplete()).isTrue();
    assertThat(explored.json().path("distinctStates").asLong()).isEqualTo(report.distinctStates());
    String inSmallHeap =
        Measured.of(
                folder,
                explorer(
                    words,
                    "explicit",
                    cores,
                    "-Xmx" + BYTES_A_STATE * report.distinctStates() / 1024 + "k"))
            .json()
            .path("verdict")
            .asText();
    System.out.printf(
        Locale.ROOT,
        "%s: %,d states; TLC %.1f s, explorer %.1f s, ratio %.0f; in %d bytes a state: %s; %.2f"
            + " bytes allocated a transition%n",
        words,
        report.distinctStates(),
        tlc,
        explorer,
        tlc / explorer,
        BYTES_A_STATE,
        inSmallHeap,
        allocatedInATransition(design(words)));
  }

  /** In the steps and their judging, which leaves out the growth of the store. */
  private static double allocatedInATransition(Design design) {
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
    SubjectSystem system = new SubjectSystem(new Subject(design, CHECKED));
    StateStore store = StateStore.startingAt(system);
    long[] entered = store.get(0);
    long[] transitions = {0};
    TransitionSystem.Steps add = (action, successor) -> store.add(successor, 0);
    TransitionSystem.Steps count = (action, successor) -> transitions[0]++;
    long before = 0;
    for (TransitionSystem.Steps visitor : List.of(add, count)) {
      before = threads.getCurrentThreadAllocatedBytes();
      for (int state = 0; state < 200_000; state++) {
        store.read(state, entered);
        system.enter(entered);
        system.judge();
        system.forEachStep(visitor);
      }
    }
    return (double) (threads.getCurrentThreadAllocatedBytes() - before) / transitions[0];
  }
}
