package org.gcverify.logs;

/**
 * Where an event is in its log.
 *
 * @param extras the keys of the event that the validator has no use for, such as a thread
 */
record Stamp(long line, String extras) {
  boolean isAfter(Stamp other) {
    return line > other.line;
  }

  @Override
  public String toString() {
    return "line " + line + (extras.isEmpty() ? "" : " (" + extras + ")");
  }
}
