package org.gcverify.cli.design;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import org.apache.commons.lang3.StringUtils;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.input.TextFile;

/** Compiles users' Java files into a folder, and notes which classes come from which. */
final class SourceFiles {
  private static final int LIMIT_IN_MEBIBYTES = 1;

  private static final class Source extends SimpleJavaFileObject {
    private final Path file;
    private final String text;

    Source(Path file) {
      super(file.toUri(), Kind.SOURCE);
      this.file = file;
      this.text = TextFile.read(file, LIMIT_IN_MEBIBYTES);
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      return text;
    }

    /** A copy of a file need not rename its class. */
    @Override
    public boolean isNameCompatible(String simpleName, Kind kind) {
      return !simpleName.endsWith("-info");
    }
  }

  private SourceFiles() {}

  /** Gives the binary names of each file's classes. The first error is thrown, with its line. */
  static Map<Path, List<String>> compile(List<Path> files, List<Path> classPath, Path folder)
      throws IOException {
    List<Source> sources = files.stream().map(Source::new).toList();
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    if (compiler == null) {
      throw new BadInput(
          Place.of(files.get(0)), "this Java has no compiler; run gcverify with a JDK");
    }
    Map<Path, List<String>> classes = new LinkedHashMap<>();
    files.forEach(file -> classes.put(file, new ArrayList<>()));
    DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
    try (StandardJavaFileManager standard =
        compiler.getStandardFileManager(found, Locale.ROOT, UTF_8)) {
      standard.setLocationFromPaths(StandardLocation.CLASS_OUTPUT, List.of(folder));
      standard.setLocationFromPaths(StandardLocation.SOURCE_PATH, List.of());
      standard.setLocationFromPaths(
          StandardLocation.CLASS_PATH,
          Stream.concat(
                  Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                      .map(Path::of),
                  classPath.stream())
              .toList());
      List<String> options =
          List.of("-proc:none", "-g", "-Xlint:none", "-source", "17", "-target", "17");
      if (!compiler
          .getTask(null, noting(standard, classes), found, options, null, sources)
          .call()) {
        throw firstError(found);
      }
    }
    return classes;
  }

  private static JavaFileManager noting(
      StandardJavaFileManager standard, Map<Path, List<String>> classes) {
    return new ForwardingJavaFileManager<>(standard) {
      @Override
      public JavaFileObject getJavaFileForOutput(
          Location location, String name, JavaFileObject.Kind kind, FileObject origin)
          throws IOException {
        if (origin instanceof Source source) {
          requireNonNull(classes.get(source.file)).add(name);
        }
        return super.getJavaFileForOutput(location, name, kind, null);
      }
    };
  }

  private static BadInput firstError(DiagnosticCollector<JavaFileObject> found) {
    List<Diagnostic<? extends JavaFileObject>> errors =
        found.getDiagnostics().stream()
            .filter(each -> each.getKind() == Diagnostic.Kind.ERROR)
            .toList();
    Diagnostic<? extends JavaFileObject> first = errors.get(0);
    String cause =
        first
            .getMessage(Locale.ROOT)
            .lines()
            .map(StringUtils::normalizeSpace)
            .collect(Collectors.joining("; "));
    return new BadInput(
        first.getSource() instanceof Source source
            ? Place.of(source.file).at(Math.max(0, first.getLineNumber()))
            : Place.NOWHERE,
        cause + (errors.size() == 1 ? "" : " (the first of " + errors.size() + " errors)"));
  }
}
