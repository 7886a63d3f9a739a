package org.gcverify.conformance.judge;

/** Holds the heap against what the program has made of it. */
public interface Comparison {
  /** What a comparison found, from best to worst. */
  enum Finding {
    SAME,
    CONTENTS_DIFFER,
    LIVE_OBJECT_FREED
  }

  Finding compare();

  /** The fault that the last comparison found, with the path to it from a root. */
  String explain();
}
