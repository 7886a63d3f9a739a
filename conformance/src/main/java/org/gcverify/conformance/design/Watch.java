package org.gcverify.conformance.design;

import java.util.BitSet;
import java.util.List;
import org.gcverify.annotations.PublicApi;

/**
 * Looks out for situations that are no fault, but that a user wants to see happen. It keeps any
 * history that it needs in the machine's memory, so that the history is saved with each state.
 */
@PublicApi
public interface Watch {
  /**
   * One kind of situation, in one cell of a matrix.
   *
   * @param row the name of the cell's row
   * @param column the name of its column
   * @param kind what happens
   */
  record Scenario(String row, String column, String kind) {}

  /** What the matrix shows, and what its rows and columns are. */
  String caption();

  /** All that it looks out for. The list must not change. */
  List<Scenario> scenarios();

  /** The indices of the scenarios that have occurred. The reader clears it after each step. */
  BitSet seen();

  /** From now on it may miss all but these, and so keep less history. */
  default void lookOnlyFor(BitSet indices) {}
}
