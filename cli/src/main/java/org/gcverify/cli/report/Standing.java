package org.gcverify.cli.report;

import org.gcverify.common.input.Spelling;

/** What one kind of evidence says of one claim. */
public enum Standing {
  PROVED,
  /** Within the bounds that are given with it. */
  CHECKED,
  REFUTED,
  INCONCLUSIVE,
  /** The engine could judge the claim, and did not. */
  MISSING,
  /** The engine cannot judge such a claim. */
  DOES_NOT_APPLY;

  /** Its name in a report's matrix, which has one word for the last two. */
  public String inJson() {
    return this == MISSING || this == DOES_NOT_APPLY ? "not-run" : key();
  }

  /** Its name in the page's styles. */
  public String key() {
    return Spelling.fold(name());
  }

  @Override
  public String toString() {
    return key().replace('-', ' ');
  }
}
