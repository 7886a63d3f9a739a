package org.gcverify.proofs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gcverify.proofs.smt.OutsideFragment;
import org.gcverify.proofs.smt.Theorem;
import org.jspecify.annotations.Nullable;

/** The theorems that come with gcverify, and those of a user's module. */
public final class Library {
  private static final List<String> SUBJECTS =
      List.of("Marking", "Compacting", "Copying", "Moving", "Heaplet", "Counting");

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

  /** The module that a theorem is about, unless it is about numbers. */
  public static Optional<String> protocolOf(String theorem) {
    Map<String, String> sources = sources();
    return SUBJECTS.stream()
        .filter(
            subject ->
                requireNonNull(sources.get(subject + "Theorems"))
                    .contains("THEOREM " + theorem + " "))
        .map(subject -> subject + "Protocol")
        .findFirst();
  }

  /** The text of each module, by name. */
  public static Map<String, String> sources() {
    Map<String, String> sources = new HashMap<>();
    for (String subject : SUBJECTS) {
      sources.put(
          subject + "Theorems", resource("org/gcverify/proofs/tla/" + subject + "Theorems"));
      sources.put(
          subject + "Protocol", resource("org/gcverify/specs/shared/" + subject + "Protocol"));
    }
    Stream.concat(BOUNDS.stream(), Stream.of("MarkingInvariants"))
        .forEach(module -> sources.put(module, resource("org/gcverify/proofs/tla/" + module)));
    return sources;
  }

  /**
   * The theorems of a user's module, which may also import gcverify's own.
   *
   * @param beside gives the text of a user's module, by name
   * @throws OutsideFragment if a module is refused
   */
  public static List<Theorem> theoremsOf(String root, Function<String, Optional<String>> beside) {
    Map<String, String> own = sources();
    return Parser.theorems(
        root, name -> beside.apply(name).or(() -> Optional.ofNullable(own.get(name))));
  }

  static List<Theorem> parse(String root, Map<String, String> modules) {
    return Parser.theorems(root, name -> Optional.ofNullable(modules.get(name)));
  }

  static String resource(String path) {
    try (InputStream text =
        requireNonNull(Library.class.getResourceAsStream("/" + path + ".tla"), path)) {
      return new String(text.readAllBytes(), UTF_8);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
