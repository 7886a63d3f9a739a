package org.gcverify.conformance.tlc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gcverify.conformance.child.Child;
import org.gcverify.conformance.child.Launcher;
import org.gcverify.conformance.child.Scratch;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.explore.Sizes;
import org.gcverify.conformance.result.Limits;
import org.gcverify.conformance.result.Ticker;

/** One run of TLC, in a fresh JVM, because TLC keeps its state in static fields. */
public final class TlcProcess {

  // Up to so many states, the JVM's optimizing compiler costs TLC more than it gains.
  private static final int BRIEF_SEARCH = 25_000;
  private static final int BRIEF_SEARCH_OF_SLOW_PROPERTIES = 10_000;

  private TlcProcess() {}

  /** Runs in a scratch folder that is gone afterwards. */
  public static TlcReport run(Model model, int workers, List<String> options, Limits limits) {
    try (Scratch scratch = new Scratch()) {
      return run(model, workers, options, limits, scratch);
    }
  }

  /** Runs in a scratch folder, which is TLC's working directory and keeps what it writes. */
  public static TlcReport run(
      Model model, int workers, List<String> options, Limits limits, Scratch scratch) {
    return run(Launcher.java(workers), model, workers, options, limits, scratch);
  }

  /** The same for a design's spec, in a JVM that suits its size. */
  public static TlcReport run(
      Design design,
      List<Property> properties,
      int workers,
      List<String> options,
      Limits limits,
      Scratch scratch) {
    List<String> java =
        isBrief(design, properties, limits) ? Launcher.briefJava() : Launcher.java(workers);
    return run(java, CollectorModel.of(design, properties), workers, options, limits, scratch);
  }

  private static boolean isBrief(Design design, List<Property> properties, Limits limits) {
    boolean isSlow = properties.stream().anyMatch(design.collector()::isSlowInTlc);
    try {
      return !Sizes.hasMoreStates(
          design, isSlow ? BRIEF_SEARCH_OF_SLOW_PROPERTIES : BRIEF_SEARCH, limits);
    } catch (RuntimeException faultOfTheJava) {
      // That is for other engines to report, and must not keep TLC from the spec.
      return false;
    }
  }

  /** For a search of a few states, on one worker. */
  static TlcReport runBriefly(Model model, List<String> options, Limits limits) {
    try (Scratch scratch = new Scratch()) {
      return run(Launcher.briefJava(), model, 1, options, limits, scratch);
    }
  }

  private static TlcReport run(
      List<String> java,
      Model model,
      int workers,
      List<String> options,
      Limits limits,
      Scratch scratch) {
    if (limits.expired()) {
      return new TlcReport(new TlcOutput(""), true, "");
    }
    ExecutorService readers = Executors.newFixedThreadPool(2);
    try {
      model.writeTo(scratch.folder());
      List<String> command =
          new ArrayList<>(javaCommand(java, TlcChild.class, scratch.folder(), limits));
      // A fixed fingerprint function makes a run repeatable.
      command.addAll(List.of("-tool", "-fp", "0", "-checkpoint", "0", "-metadir", "states"));
      command.addAll(List.of("-workers", Integer.toString(workers)));
      command.addAll(options);
      command.add(model.root());
      Process process = scratch.start(command);
      Future<byte[]> output = readers.submit(process.getInputStream()::readAllBytes);
      Future<String> errors = readers.submit(() -> relayProgress(process, new Ticker(limits)));
      boolean timedOut = !Scratch.await(process, limits);
      return new TlcReport(new TlcOutput(new String(output.get(), UTF_8)), timedOut, errors.get());
    } catch (IOException | ExecutionException failure) {
      return new TlcReport(new TlcOutput(""), false, failure.toString());
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while TLC ran", interrupted);
    } finally {
      readers.shutdownNow();
    }
  }

  static List<String> javaCommand(List<String> java, Class<?> main, Path folder, Limits limits)
      throws IOException {
    Launcher.copyTo(folder, Child.class, main);
    Path jar = limits.tlcJar() != null ? limits.tlcJar().toAbsolutePath() : bundledJar();
    List<String> command = new ArrayList<>(java);
    // TLC unpacks its standard modules there, and two runs would overwrite each other's.
    command.add("-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")));
    command.addAll(
        List.of(
            "-cp",
            Launcher.FOLDER + File.pathSeparator + jar,
            Child.class.getName(),
            main.getName()));
    return command;
  }

  private static Path bundledJar() throws IOException {
    try {
      return Path.of(tlc2.TLC.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException malformed) {
      throw new IOException(malformed);
    }
  }

  /** Returns the lines of standard error that are not progress. */
  private static String relayProgress(Process process, Ticker ticker) throws IOException {
    StringBuilder rest = new StringBuilder();
    try (BufferedReader lines = process.errorReader(UTF_8)) {
      Pattern progress = Pattern.compile(TlcChild.PROGRESS + "(\\d+) (\\d+)");
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        Matcher counts = progress.matcher(line);
        if (counts.matches()) {
          ticker.tick(
              "TLC: %,d states, %,d queued",
              Long.parseLong(counts.group(1)), Long.parseLong(counts.group(2)));
        } else {
          rest.append(line).append('\n');
        }
      }
    }
    return rest.toString();
  }
}
