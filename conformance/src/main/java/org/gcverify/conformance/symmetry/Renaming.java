package org.gcverify.conformance.symmetry;

/**
 * Public API: renames one collector's blocks, and the fields of each object, so that a search keeps
 * one state for all heaps of the same shape.
 *
 * <p>A sweep or a scan goes in address order, which a renaming would upset. So a renaming keeps
 * what a cursor has passed apart from what it has not, and before each step of the collector the
 * search puts each of the latter under the cursor in turn. That covers every order, the real one
 * among them. A failure found this way may need an order that the collector never takes.
 */
public interface Renaming {
  /** Renames the state to the one that stands for all its renamings. */
  void canonize();

  /** How many blocks or fields the collector's cursor has yet to pass; 0 if it has no cursor. */
  int ahead();

  /** Exchanges the one under the cursor with the one so far ahead of it. */
  void bringForward(int distance);
}
