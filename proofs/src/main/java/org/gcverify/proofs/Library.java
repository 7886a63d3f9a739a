package org.gcverify.proofs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.gcverify.proofs.smt.OutsideFragment;
import org.gcverify.proofs.smt.Theorem;
import org.jspecify.annotations.Nullable;
import tla2sany.drivers.FrontEndException;
import tla2sany.drivers.SANY;
import tla2sany.modanalyzer.SpecObj;
import util.SimpleFilenameToStream;
import util.ToolIO;

/** The theorems, as SANY reads them. */
public final class Library {
  private static final List<String> SUBJECTS = List.of("Marking", "Moving", "Heaplet", "Counting");

  private static final List<String> BOUNDS =
      List.of("MetronomeBounds", "RatioBounds", "PacingBounds");

  private static @Nullable List<Theorem> parsed;

  private Library() {}

  public static synchronized List<Theorem> theorems() {
    if (parsed == null) {
      parsed =
          Stream.concat(SUBJECTS.stream().map(subject -> subject + "Theorems"), BOUNDS.stream())
              .flatMap(root -> parse(root, sources()).stream())
              .toList();
    }
    return parsed;
  }

  /** The text of each module, by name. */
  public static Map<String, String> sources() {
    Map<String, String> sources = new HashMap<>();
    for (String subject : SUBJECTS) {
      sources.put(subject + "Theorems", resource("proofs/tla/" + subject + "Theorems"));
      sources.put(subject + "Protocol", resource("specs/shared/" + subject + "Protocol"));
    }
    BOUNDS.forEach(module -> sources.put(module, resource("proofs/tla/" + module)));
    return sources;
  }

  /** SANY keeps its state in static fields, and reads only files. */
  static synchronized List<Theorem> parse(String root, Map<String, String> modules) {
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    Path folder = null;
    try {
      folder = Files.createTempDirectory("gcverify-");
      for (Map.Entry<String, String> module : modules.entrySet()) {
        Files.writeString(folder.resolve(module.getKey() + ".tla"), module.getValue());
      }
      String file = folder.resolve(root + ".tla").toString();
      SpecObj spec = new SpecObj(file, new SimpleFilenameToStream(folder.toString()));
      PrintStream messages = new PrintStream(said, true, UTF_8);
      PrintStream usual = ToolIO.out;
      ToolIO.out = messages;
      try {
        SANY.frontEndMain(spec, file, messages);
      } finally {
        ToolIO.out = usual;
      }
      if (spec.getErrorLevel() != 0 || spec.getRootModule() == null) {
        throw new OutsideFragment("SANY refuses " + root + ": " + said.toString(UTF_8));
      }
      return Theorem.allOf(spec.getRootModule());
    } catch (IOException | FrontEndException failure) {
      throw new IllegalStateException("the theorems cannot be parsed: " + failure, failure);
    } finally {
      FileUtils.deleteQuietly(folder == null ? null : folder.toFile());
    }
  }

  private static String resource(String path) {
    try (InputStream text =
        requireNonNull(Library.class.getResourceAsStream("/org/gcverify/" + path + ".tla"), path)) {
      return new String(text.readAllBytes(), UTF_8);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
