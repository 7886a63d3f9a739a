package org.gcverify.conformance.judge;

/** Holds the heap against what the program has made of it. */
public interface Comparison {
  /** What a comparison found, from best to worst. */
  enum Finding {
    SAME,
    CONTENTS_DIFFER,
    LIVE_OBJECT_CLEARED,
    LIVE_OBJECT_FREED;

    /** Given the route from a root to a field or a slot, and the object concerned. */
    String inWords(String route, String object) {
      return switch (this) {
        case LIVE_OBJECT_FREED ->
            object + " is free, but still reachable: " + route + " -> " + object + ".";
        case LIVE_OBJECT_CLEARED ->
            route + " has been cleared of " + object + ", which the program could still reach.";
        default -> route + " holds " + object + ", which is not what the program put there.";
      };
    }
  }

  Finding compare();

  /** The fault that the last comparison found, with the path to it from a root. */
  String explain();
}
