package org.gcverify.proofs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.FilenameUtils;
import org.gcverify.proofs.smt.Modules;
import org.gcverify.proofs.smt.OutsideFragment;
import org.gcverify.proofs.smt.Theorem;
import org.jspecify.annotations.Nullable;
import tla2sany.drivers.FrontEndException;
import tla2sany.drivers.SANY;
import tla2sany.modanalyzer.SpecObj;
import tla2sany.semantic.ModuleNode;
import util.FilenameToStream;
import util.ToolIO;

/**
 * Has SANY read a module. It gets every file from here: left to itself it would also look in the
 * working directory, where any module can be called Naturals.
 */
final class Parser implements FilenameToStream {
  private final String root;
  private final Function<String, Optional<String>> source;
  private final Path folder;
  private final Map<String, String> texts = new LinkedHashMap<>();
  private String latest;

  /** SANY swallows what {@link #resolve} throws. */
  private @Nullable RuntimeException unreadable;

  private Parser(String root, Function<String, Optional<String>> source, Path folder) {
    this.root = root;
    this.source = source;
    this.folder = folder;
    this.latest = root;
  }

  /** SANY keeps its state in static fields, and reads only files. */
  static synchronized List<Theorem> theorems(
      String root, Function<String, Optional<String>> source) {
    Path folder = null;
    try {
      folder = Files.createTempDirectory("gcverify-");
      return new Parser(root, source, folder).parse();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    } finally {
      FileUtils.deleteQuietly(folder == null ? null : folder.toFile());
    }
  }

  private List<Theorem> parse() {
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    PrintStream messages = new PrintStream(said, true, UTF_8);
    SpecObj spec = new SpecObj(root + ".tla", this);
    PrintStream usualOut = ToolIO.out;
    PrintStream usualErr = ToolIO.err;
    ToolIO.out = messages;
    ToolIO.err = messages;
    try {
      SANY.frontEndMain(spec, root + ".tla", messages);
    } catch (FrontEndException failure) {
      throw unreadable != null ? unreadable : refusal(said.toString(UTF_8));
    } finally {
      ToolIO.out = usualOut;
      ToolIO.err = usualErr;
    }
    if (unreadable != null) {
      throw unreadable;
    }
    // Of two things with one name SANY may take either, with no more than a warning.
    if (spec.getErrorLevel() != 0
        || spec.getRootModule() == null
        || spec.getSemanticErrors().getNumMessages() > 0) {
      throw refusal(said.toString(UTF_8) + "\n" + spec.getSemanticErrors());
    }
    for (ModuleNode module : spec.getExternalModuleTable().getModuleNodes()) {
      if (module.getInnerModules().length > 0) {
        throw new OutsideFragment(
            module.getInnerModules()[0], "a module within a module is outside the fragment");
      }
    }
    List<Theorem> theorems =
        Theorem.allOf(spec.getRootModule(), new Modules(root, Map.copyOf(texts)));
    if (theorems.isEmpty()) {
      throw new OutsideFragment(
          spec.getRootModule(), "there is no THEOREM to prove; one that is OMITTED is a lemma");
    }
    return theorems;
  }

  @Override
  public File resolve(String file, boolean isModule) {
    String name = FilenameUtils.getBaseName(file);
    Path copy = folder.resolve(name + ".tla");
    try {
      if (!Files.exists(copy)) {
        Files.writeString(copy, textOf(name));
      }
    } catch (IOException failure) {
      unreadable = new UncheckedIOException(failure);
    } catch (RuntimeException failure) {
      unreadable = failure;
    }
    return copy.toFile();
  }

  private String textOf(String name) {
    Optional<String> text = source.apply(name);
    if (isStandardModule(name)) {
      if (text.isPresent()) {
        throw new OutsideFragment(name, 1, "has the name of a standard module; rename or move it");
      }
      return Library.resource("tla2sany/StandardModules/" + name);
    }
    String found = text.orElseThrow(() -> missing(name));
    MatchResult header =
        find("-{4}\\s*MODULE\\s+(\\w+)", found)
            .orElseThrow(
                () -> new OutsideFragment(name, 1, "a module begins with ---- MODULE " + name));
    if (!header.group(1).equals(name)) {
      throw new OutsideFragment(
          name,
          lineAt(found, header),
          "holds the module %s, so it must be named %1$s.tla".formatted(header.group(1)));
    }
    texts.put(name, found);
    latest = name;
    return found;
  }

  private OutsideFragment missing(String name) {
    String cause = "cannot find module '" + name + "'; put " + name + ".tla beside this file";
    for (Map.Entry<String, String> module : texts.entrySet()) {
      Optional<MatchResult> use =
          find("(?:EXTENDS[\\w\\s,]*?|INSTANCE\\s+)\\b" + name + "\\b", module.getValue());
      if (use.isPresent()) {
        return new OutsideFragment(module.getKey(), lineAt(module.getValue(), use.get()), cause);
      }
    }
    return new OutsideFragment(root, 1, cause);
  }

  /** The first complaint in what SANY said. One about syntax is about the file last read. */
  private OutsideFragment refusal(String said) {
    Optional<MatchResult> semantic =
        find("(?s)\\nline (\\d+), col [^\\n]* of module (\\w+)\\s+(.*?)\\n\\n", said + "\n\n");
    if (semantic.isPresent()) {
      MatchResult first = semantic.get();
      return new OutsideFragment(
          first.group(2),
          Integer.parseInt(first.group(1)),
          oneLine(first.group(3)).replace("Warning: ", ""));
    }
    String cause =
        find(
                "(?s)(?:Parse Error\\*+|(?=Lexical )|Unknown location)\\s*(.*?)(?:\\n\\n|Fatal"
                    + " errors)",
                said + "\n\n")
            .map(match -> oneLine(match.group(1)))
            .orElse("SANY cannot parse this module");
    int line = find("line (\\d+)", cause).map(match -> Integer.parseInt(match.group(1))).orElse(1);
    return new OutsideFragment(latest, line, cause);
  }

  private static String oneLine(String text) {
    return text.strip().replaceAll("[\\s\\p{Cntrl}]+", " ");
  }

  private static int lineAt(String text, MatchResult match) {
    return (int) text.substring(0, match.end()).lines().count();
  }

  private static Optional<MatchResult> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().findFirst();
  }

  @Override
  public String getFullPath() {
    return folder.toString();
  }

  @Override
  public boolean isStandardModule(String name) {
    return Modules.STANDARD.contains(name);
  }
}
