package org.gcverify.conformance.design;

import java.util.BitSet;
import java.util.List;

/**
 * Public API: looks out for situations that are no fault, but that a user wants to see happen. It
 * keeps any history that it needs in the machine's memory, so that the history is saved with each
 * state.
 */
public interface Watch {
  /** One kind of situation, in one cell of a matrix. */
  record Scenario(String row, String column, String kind) {}

  /** What the matrix shows, and what its rows and columns are. */
  String caption();

  List<Scenario> scenarios();

  /** The indices of the scenarios that have occurred. The reader clears it after each step. */
  BitSet seen();
}
