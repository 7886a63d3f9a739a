package org.gcverify.impl.sketch;

/** An operation that a sketch adds to the program. */
final class OwnOperation {
  final String name;
  final Operation.Of4 code;
  final Operand[] operands;

  OwnOperation(String name, Operation.Of4 code, Operand... operands) {
    this.name = name;
    this.code = code;
    this.operands = operands;
  }

  /** Whether an operand is given as the slot that has it. */
  boolean isReference(int index) {
    return index < operands.length
        && operands[index] != Operand.SLOT
        && operands[index] != Operand.FIELD;
  }
}
