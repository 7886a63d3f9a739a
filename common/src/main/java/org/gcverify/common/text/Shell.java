package org.gcverify.common.text;

/** Words of a command line that a user may paste. */
public final class Shell {
  private Shell() {}

  /** For a POSIX shell. */
  public static String quote(String word) {
    return word.matches("[\\w./,:=%-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
