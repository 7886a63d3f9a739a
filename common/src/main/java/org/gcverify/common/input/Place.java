package org.gcverify.common.input;

/**
 * Public API: where a piece of input came from.
 *
 * @param source a file, or a command-line argument
 * @param line counted from 1; 0 if there is none
 */
public record Place(String source, long line) {
  public static final Place NOWHERE = new Place("", 0);

  public static Place of(Object source) {
    return new Place(source.toString(), 0);
  }

  public Place at(long otherLine) {
    return new Place(source, otherLine);
  }

  @Override
  public String toString() {
    return line > 0 ? source + ":" + line : source;
  }
}
