package org.gcverify.cli.report;

import org.gcverify.conformance.input.Spelling;

/** What one kind of evidence says of one claim. */
public enum Standing {
  PROVED,
  /** Within the bounds that are given with it. */
  CHECKED,
  REFUTED,
  INCONCLUSIVE,
  NOT_RUN;

  /** Its name in JSON and in the page's styles. */
  public String key() {
    return Spelling.fold(name());
  }

  @Override
  public String toString() {
    return key().replace('-', ' ');
  }
}
