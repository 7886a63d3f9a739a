package org.gcverify.logs;

import org.gcverify.common.input.Spelling;

/** The write barrier that a log declares. */
enum Barrier {
  DELETION,
  INSERTION,
  HYBRID,
  STEELE,
  NONE;

  boolean guardsOldValue() {
    return this == DELETION || this == HYBRID;
  }

  boolean guardsNewValue() {
    return this != DELETION && this != NONE;
  }

  @Override
  public String toString() {
    return Spelling.fold(name());
  }
}
