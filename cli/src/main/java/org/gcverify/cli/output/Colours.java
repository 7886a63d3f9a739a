package org.gcverify.cli.output;

import java.util.regex.Pattern;
import picocli.CommandLine;

/** Colour on a terminal. It adds nothing to the words, and NO_COLOR turns it off. */
final class Colours {
  private static final Pattern MARKED =
      Pattern.compile(
          "(?<=^ {0,4})(holds|violated|inconclusive)(?=:|  |$)|(?<=:"
              + " )(holds|violated|inconclusive)$|\\b(LATE|STALE)\\b");
  private static final boolean ARE_WANTED =
      CommandLine.Help.Ansi.AUTO.enabled() && !"dumb".equals(System.getenv("TERM"));

  private Colours() {}

  static String add(String line) {
    return ARE_WANTED ? MARKED.matcher(line).replaceAll(word -> painted(word.group())) : line;
  }

  private static String painted(String word) {
    String colour =
        switch (word) {
          case "holds" -> "green";
          case "violated" -> "red";
          default -> "yellow";
        };
    return CommandLine.Help.Ansi.ON.string("@|bold," + colour + " " + word + "|@");
  }
}
