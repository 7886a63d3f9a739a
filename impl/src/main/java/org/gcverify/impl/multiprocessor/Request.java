package org.gcverify.impl.multiprocessor;

/** One access that a routine asks for. See {@link Processor} for its operands. */
public final class Request {
  private final Access kind;
  private final int address;
  private final int value;
  private final int second;

  public Request(Access kind, int address, int value, int second) {
    this.kind = kind;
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

  public boolean writes() {
    return kind == Access.STORE || kind == Access.SWAP;
  }

  boolean isProgram() {
    return kind != Access.SWAP && second == Processor.BY_PROGRAM;
  }

  boolean usesWord() {
    return kind == Access.LOAD || kind == Access.STORE || kind == Access.SWAP;
  }
}
