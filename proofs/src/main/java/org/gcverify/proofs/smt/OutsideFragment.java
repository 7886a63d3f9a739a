package org.gcverify.proofs.smt;

import tla2sany.semantic.SemanticNode;

/** Something that the translator refuses, because it could only approximate it. */
public final class OutsideFragment extends RuntimeException {
  public OutsideFragment(SemanticNode node, String cause) {
    super(
        "%s.tla:%d: %s"
            .formatted(node.getLocation().source(), node.getLocation().beginLine(), cause));
  }

  public OutsideFragment(String cause) {
    super(cause);
  }
}
