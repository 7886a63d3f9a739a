package org.gcverify.proofs.smt;

import tla2sany.semantic.SemanticNode;

/** A module that is refused: it is malformed, or the translator could only approximate it. */
public final class OutsideFragment extends RuntimeException {
  private final String module;
  private final int line;
  private final String reason;

  public OutsideFragment(SemanticNode node, String reason) {
    this(node.getLocation().source(), node.getLocation().beginLine(), reason);
  }

  public OutsideFragment(String module, int line, String reason) {
    super("%s.tla:%d: %s".formatted(module, line, reason));
    this.module = module;
    this.line = line;
    this.reason = reason;
  }

  public String module() {
    return module;
  }

  public int line() {
    return line;
  }

  public String reason() {
    return reason;
  }
}
