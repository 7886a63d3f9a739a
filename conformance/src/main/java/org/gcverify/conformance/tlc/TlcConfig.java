package org.gcverify.conformance.tlc;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.gcverify.conformance.input.Place;
import org.gcverify.conformance.input.Spelling;
import org.gcverify.conformance.input.TextFile;

/** A model's configuration file, read just far enough to know its sections. */
final class TlcConfig {
  private static final Pattern TOKEN =
      Pattern.compile("\\\\\\*[^\\n]*|\\(\\*|\\*\\)|\"[^\"\\n]*\"|[\\w!]+");

  private static final List<String> KEYWORDS =
      List.of(
          "SPECIFICATION",
          "INIT",
          "NEXT",
          "CONSTANT",
          "CONSTANTS",
          "INVARIANT",
          "INVARIANTS",
          "PROPERTY",
          "PROPERTIES",
          "CONSTRAINT",
          "CONSTRAINTS",
          "ACTION_CONSTRAINT",
          "ACTION_CONSTRAINTS",
          "SYMMETRY",
          "VIEW",
          "ALIAS",
          "POSTCONDITION",
          "POSTCONDITIONS",
          "CHECK_DEADLOCK");

  private record Entry(String section, String word, int offset) {}

  private final Source source;
  private final List<Entry> entries = new ArrayList<>();

  TlcConfig(Source source) {
    this.source = source;
    String section = "";
    int commentDepth = 0;
    for (MatchResult token : TOKEN.matcher(source.text()).results().toList()) {
      String word = token.group();
      if (word.equals("(*") || word.equals("*)")) {
        commentDepth += word.equals("(*") ? 1 : -1;
      } else if (commentDepth <= 0 && KEYWORDS.contains(word)) {
        section = word.replaceFirst("IES$", "Y").replaceFirst("S$", "");
      } else if (commentDepth <= 0 && !word.startsWith("\\")) {
        entries.add(new Entry(section, word, token.start()));
      }
    }
  }

  /** The words under any of some keywords, which are given in the singular. */
  List<String> under(String... sections) {
    return entries.stream()
        .filter(entry -> List.of(sections).contains(entry.section()))
        .map(Entry::word)
        .toList();
  }

  List<String> properties() {
    return under("INVARIANT", "PROPERTY");
  }

  /** The first line that has a word, outside comments. */
  Place placeOf(String word) {
    return entries.stream()
        .filter(entry -> entry.word().equals(word))
        .findFirst()
        .map(entry -> source.place().at(TextFile.lineAt(source.text(), entry.offset())))
        .orElse(source.place());
  }

  /** Advice on a word that is nearly a keyword, to append to a message; or nothing. */
  String misspeltKeyword() {
    return entries.stream()
        .map(Entry::word)
        .filter(word -> word.matches("[A-Z_]{4,}"))
        .flatMap(
            word ->
                Spelling.nearest(word, KEYWORDS)
                    .filter(keyword -> Spelling.isTypoOf(word, keyword))
                    .stream())
        .findFirst()
        .map(keyword -> " Did you mean " + keyword + "?")
        .orElse("");
  }

  /** The file with all other invariants and properties blanked out, so that lines stay put. */
  Source keepOnly(List<String> kept) {
    StringBuilder text = new StringBuilder(source.text());
    for (Entry entry : entries) {
      boolean isProperty = List.of("INVARIANT", "PROPERTY").contains(entry.section());
      if (isProperty && !kept.contains(entry.word())) {
        int length = entry.word().length();
        text.replace(entry.offset(), entry.offset() + length, " ".repeat(length));
      }
    }
    return new Source(text.toString(), source.place());
  }
}
