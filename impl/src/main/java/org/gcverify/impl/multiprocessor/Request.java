package org.gcverify.impl.multiprocessor;

/** One access that a routine asks for. See {@link Processor} for its operands. */
public final class Request {
  private final Access kind;
  private final int address;
  private final int value;
  private final int second;
  private final boolean isProgram;

  public Request(Access kind, int address, int value, int second) {
    this.kind = kind == Access.SWAP_FIELD ? Access.SWAP : kind;
    this.isProgram =
        kind == Access.SWAP_FIELD
            || (kind != Access.SWAP && second == Processor.BY_PROGRAM)
            || (kind == Access.STORE && second == Processor.BY_SKETCH);
    this.address = address;
    this.value = value;
    this.second = second;
  }

  public Access kind() {
    return kind;
  }

  public int address() {
    return address;
  }

  /** What a store or a compare-and-swap writes. */
  public int value() {
    return value;
  }

  /** What a compare-and-swap must find. */
  public int expected() {
    return kind == Access.SWAP ? second : 0;
  }

  /** Whether it changes anything, were no other thread to look. */
  public boolean writes() {
    return kind != Access.LOAD && kind != Access.END_ATOMIC && kind.group() != Access.Group.ORDER;
  }

  boolean isProgram() {
    return isProgram;
  }

  boolean isSketchsPut() {
    return kind == Access.STORE && second == Processor.BY_SKETCH;
  }

  boolean usesWord() {
    return kind.group() == Access.Group.WORD || kind.group() == Access.Group.UPDATE;
  }

  /** An update, as the compare-and-swap that does the same to a word's present value. */
  Request asSwapFrom(int old) {
    return new Request(Access.SWAP, address, kind.applyTo(old, value), old);
  }
}
