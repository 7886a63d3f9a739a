package org.gcverify.conformance.judge;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.gcverify.common.input.BadInput;
import org.gcverify.impl.machine.Action;

/** What a collector's code throws: a failed assertion, or any other fault of its own. */
public final class Thrown {
  private static final Pattern FOREIGN = Pattern.compile("(java|jdk|sun)\\..*");
  private static final Pattern SHARED =
      Pattern.compile("org\\.gcverify\\.(impl|common|conformance)\\..*");
  private static final Pattern COMMAND = Pattern.compile("org\\.gcverify\\.cli\\.[a-z]+\\..*");

  private Thrown() {}

  /** Passes on what is no fault of a step: bad input, and a lack of memory. */
  public static Throwable ofStep(Throwable thrown) {
    if (thrown instanceof BadInput bad) {
      throw bad;
    }
    if (thrown instanceof OutOfMemoryError exhausted) {
      throw exhausted;
    }
    return thrown;
  }

  /** Such as "fails an assertion at Mine.java:12: work is left". */
  public static String describe(Throwable thrown) {
    String what =
        thrown instanceof AssertionError
            ? "fails an assertion"
            : "throws " + thrown.getClass().getSimpleName();
    return what
        + where(thrown)
        + (thrown.getMessage() == null
            ? ""
            : ": " + StringUtils.abbreviate(StringUtils.normalizeSpace(thrown.getMessage()), 200));
  }

  /** The innermost line of a user's own, or else of gcverify's; after a space. */
  public static String where(Throwable thrown) {
    List<StackTraceElement> frames =
        Stream.of(thrown.getStackTrace())
            .takeWhile(frame -> !frame.getClassName().equals(Action.class.getName()))
            .takeWhile(frame -> !COMMAND.matcher(frame.getClassName()).matches())
            .filter(frame -> !FOREIGN.matcher(frame.getClassName()).matches())
            .toList();
    return frames.stream()
        .filter(frame -> !SHARED.matcher(frame.getClassName()).matches())
        .findFirst()
        .or(() -> frames.stream().findFirst())
        .map(frame -> " at %s:%d".formatted(frame.getFileName(), frame.getLineNumber()))
        .orElse("");
  }
}
