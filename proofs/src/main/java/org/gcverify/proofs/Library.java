package org.gcverify.proofs;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gcverify.common.child.Scratch;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.proofs.smt.OutsideFragment;
import org.gcverify.proofs.smt.Theorem;
import org.gcverify.tla.config.TlcJar;
import org.gcverify.tla.spec.Model;
import org.gcverify.tla.spec.ModuleFiles;
import org.gcverify.tla.spec.Sany;
import org.gcverify.tla.spec.SanyErrors;
import org.gcverify.tla.spec.ShippedModules;
import org.gcverify.tla.spec.Source;
import org.jspecify.annotations.Nullable;
import tla2sany.semantic.ModuleNode;

/** The theorems that come with gcverify, and those of a user's module. */
public final class Library {
  private static final List<String> SUBJECTS =
      List.of(
          "Marking",
          "Compacting",
          "Copying",
          "Moving",
          "Heaplet",
          "Counting",
          "OnTheFly",
          "Racing");
  private static final List<String> BOUNDS =
      List.of("MetronomeBounds", "RatioBounds", "PacingBounds");
  private static @Nullable List<Theorem> parsed;

  private Library() {}

  public static synchronized List<Theorem> theorems() {
    if (parsed == null) {
      try (Scratch scratch = new Scratch()) {
        parsed =
            Stream.concat(SUBJECTS.stream().map(subject -> subject + "Theorems"), BOUNDS.stream())
                .flatMap(root -> parse(root, name -> Optional.empty(), scratch.folder()).stream())
                .toList();
      }
    }
    return parsed;
  }

  /** Whether a theorem is one of {@link #theorems}. */
  public static synchronized boolean has(Theorem theorem) {
    return parsed != null && parsed.contains(theorem);
  }

  /** The module that a theorem is about, unless it is about numbers. */
  public static Optional<String> protocolOf(String theorem) {
    return SUBJECTS.stream()
        .filter(subject -> own(subject + "Theorems").text().contains("THEOREM " + theorem + " "))
        .map(subject -> subject + "Protocol")
        .findFirst();
  }

  /** The modules of gcverify's theorems, by name. */
  public static Map<String, Source> sources() {
    return Stream.of(
            SUBJECTS.stream().flatMap(each -> Stream.of(each + "Theorems", each + "Protocol")),
            BOUNDS.stream(),
            Stream.of("ObjectGraph", "MarkingInvariants", "Naming"))
        .flatMap(Function.identity())
        .collect(Collectors.toMap(name -> name, Library::own));
  }

  private static Source own(String name) {
    return ShippedModules.find(Library.class, "/org/gcverify/proofs/tla/", name)
        .or(() -> ShippedModules.shared(name))
        .orElseThrow();
  }

  /** The theorems of a user's module, which may import those beside it, and gcverify's own. */
  public static List<Theorem> theoremsIn(Path file) {
    ModuleFiles files = new ModuleFiles(file, List.of());
    try (Scratch scratch = new Scratch()) {
      return parse(files.root(), files::read, scratch.folder());
    } catch (StackOverflowError tooDeep) {
      throw new BadInput(Place.of(file), "its formulas are nested too deeply");
    }
  }

  static List<Theorem> parse(String root, Function<String, Optional<Source>> users, Path scratch) {
    Sany.Parsed spec = Sany.parse(root, name -> module(name, users.apply(name)), scratch);
    if (spec.warning().isPresent()) {
      // Of two things with one name SANY may take either, with no more than a warning.
      throw spec.warning().get();
    }
    Map<String, Source> imported = new HashMap<>(spec.sources());
    // The TLC that checks the lemmas has its own.
    imported.keySet().removeAll(ShippedModules.STANDARD);
    try {
      return theoremsOf(spec, new Model(root, imported, new Source("", Place.NOWHERE)));
    } catch (OutsideFragment refused) {
      Place file = new SanyErrors(root, spec.sources()).placeOf(refused.module());
      throw new BadInput(file.at(refused.line()), String.valueOf(refused.getMessage()));
    }
  }

  /** A standard module always comes from TLC's jar, so that its name says what it means. */
  private static Optional<Source> module(String name, Optional<Source> users) {
    if (!ShippedModules.STANDARD.contains(name)) {
      return users.or(() -> Optional.ofNullable(sources().get(name)));
    }
    if (users.isPresent()) {
      throw new BadInput(
          users.get().place().at(1), "has the name of a standard module; rename or move it");
    }
    return TlcJar.bundled().standardModule(name);
  }

  private static List<Theorem> theoremsOf(Sany.Parsed spec, Model modules) {
    for (ModuleNode module : spec.modules()) {
      if (module.getInnerModules().length > 0) {
        throw new OutsideFragment(
            module.getInnerModules()[0], "a module within a module is outside the fragment");
      }
    }
    List<Theorem> theorems = Theorem.allOf(spec.root(), modules);
    if (theorems.isEmpty()) {
      throw new OutsideFragment(
          spec.root(), "there is no THEOREM to prove; one that is OMITTED is a lemma");
    }
    return theorems;
  }
}
