package org.gcverify.cli.commands;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.commons.text.CaseUtils;
import org.apache.commons.text.StringEscapeUtils;
import org.gcverify.cli.output.OutcomeJson;
import org.gcverify.cli.output.OutputFiles;
import org.gcverify.cli.plan.Inputs;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.input.Resources;
import org.gcverify.common.text.Shell;
import org.gcverify.conformance.api.Catalogue;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gcverify new}. */
@Command(name = "new", description = "Write a small, correct collector to edit.")
public final class NewCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "NAME",
      description = "Such as my-collector, which gives MyCollector.java.")
  private String name;

  @Option(
      names = "--maven",
      description = "Write a Maven project with a JUnit test, in a folder of that name.")
  private boolean isProject;

  @Option(names = "--out", paramLabel = "FOLDER", description = "Where to write (default: here).")
  private Path folder = Path.of("");

  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    String type = className();
    Path project = isProject ? folder.resolve(Catalogue.nameOf(type)) : folder;
    Path source = project.resolve((isProject ? "src/main/java/" : "") + type + ".java");
    Map<Path, String> files = new LinkedHashMap<>();
    files.put(source, template("MyCollector.java", type));
    if (isProject) {
      files.put(
          project.resolve("src/test/java/" + type + "Test.java"),
          template("project/MyCollectorTest.java", type));
      String jar = StringEscapeUtils.escapeXml10(Inputs.placeOf(NewCommand.class).toString());
      files.put(
          project.resolve("pom.xml"),
          template("project/pom.xml", type).replace("GCVERIFY_JAR", jar));
    }
    for (Path file : files.keySet()) {
      if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        throw new BadInput(Place.of(file), "exists already, and is left as it is");
      }
    }
    OutputFiles.writeTogether(files);

    List<String> written = files.keySet().stream().map(Path::toString).toList();
    List<String> text = new ArrayList<>(written.stream().map(file -> "Wrote " + file).toList());
    text.add("To check it: gcverify explore " + Shell.quote(source.toString()));
    if (isProject) {
      text.add("Or: mvn test -f " + Shell.quote(project.toString()));
    }
    output
        .terminal()
        .show(text, JsonNodeFactory.instance.objectNode().set("files", OutcomeJson.tree(written)));
    return 0;
  }

  private String className() {
    String words = Catalogue.nameOf(name.replaceFirst("(?i)\\.java$", ""));
    if (!words.matches("(?=.{1,40}$)[a-z][a-z0-9]*(-[a-z0-9]+)*")) {
      throw new BadInput(
          Place.NOWHERE,
          "a name has up to 40 letters, digits and '-', and begins with a letter, unlike "
              + BadInput.quote(name));
    }
    String type = CaseUtils.toCamelCase(words, true, '-');
    // It would hide a class that the file is written with.
    boolean isOfTheApi =
        Stream.of("org/gcverify/impl/sketch/", "org/gcverify/impl/multiprocessor/", "java/lang/")
            .anyMatch(place -> NewCommand.class.getResource("/" + place + type + ".class") != null);
    if (isOfTheApi || Catalogue.names().contains(Catalogue.nameOf(type))) {
      String owner = isOfTheApi ? "a class of the API" : "another collector";
      throw new BadInput(
          Place.NOWHERE, "the name " + BadInput.quote(name) + " is taken by " + owner);
    }
    return type;
  }

  private static String template(String file, String type) {
    return Resources.text("cli/" + file)
        .replace("MyCollector", type)
        .replace("my-collector", Catalogue.nameOf(type));
  }
}
