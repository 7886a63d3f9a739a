package org.gcverify.conformance.tlc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.FileUtils;
import org.gcverify.conformance.result.Limits;
import org.gcverify.conformance.result.Ticker;

/** One run of TLC, in a fresh JVM, because TLC keeps its state in static fields. */
public final class TlcProcess {
  private static final long POLL_MILLIS = 50;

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
    if (limits.expired()) {
      return new TlcReport(new TlcOutput(""), true, "");
    }
    ExecutorService readers = Executors.newFixedThreadPool(2);
    try {
      model.writeTo(scratch.folder());
      List<String> command = new ArrayList<>(javaCommand(scratch.folder(), limits));
      // A fixed fingerprint function makes a run repeatable.
      command.addAll(List.of("-tool", "-fp", "0", "-checkpoint", "0", "-metadir", "states"));
      command.addAll(List.of("-workers", Integer.toString(workers)));
      command.addAll(options);
      command.add(model.root());
      Process process = scratch.start(command);
      Future<byte[]> output = readers.submit(process.getInputStream()::readAllBytes);
      Future<String> errors = readers.submit(() -> relayProgress(process, new Ticker(limits)));
      boolean timedOut = !await(process, limits);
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

  private static List<String> javaCommand(Path folder, Limits limits) throws IOException {
    String classFile = TlcChild.class.getName().replace('.', '/') + ".class";
    Path launcher = folder.resolve("launcher");
    try (InputStream bytes = requireNonNull(TlcChild.class.getResourceAsStream("/" + classFile))) {
      FileUtils.copyToFile(bytes, launcher.resolve(classFile).toFile());
    }
    Path jar = limits.tlcJar() != null ? limits.tlcJar().toAbsolutePath() : bundledJar();
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:+UseParallelGC",
        "-XX:MaxRAMPercentage=40",
        "-Xss16m",
        "-Dfile.encoding=UTF-8",
        "-Dstdout.encoding=UTF-8",
        "-Duser.language=en",
        // TLC unpacks its standard modules there, and two runs would overwrite each other's.
        "-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")),
        "-cp",
        launcher + File.pathSeparator + jar,
        TlcChild.class.getName());
  }

  private static Path bundledJar() throws IOException {
    try {
      return Path.of(tlc2.TLC.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException malformed) {
      throw new IOException(malformed);
    }
  }

  /** Returns false if the process had to be stopped. */
  private static boolean await(Process process, Limits limits) throws InterruptedException {
    while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
      if (limits.expired()) {
        // The handle's kill leaves the pipes open, so that the readers see their ends.
        process.toHandle().destroyForcibly();
        process.waitFor();
        return false;
      }
    }
    return true;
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
