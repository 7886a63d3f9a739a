package org.gcverify.impl.multiprocessor;

/** What a word of memory is for, and who may use it. */
public final class Word {
  /** As an owner: any thread may write it. */
  static final int ANYONE = -1;

  /** How the memory model treats it. */
  public enum Kind {
    HEADER,
    FIELD,
    STACK,
    SHARED,
    POINTER,
    SIGNAL,
    OWN
  }

  private final Kind kind;
  private final String name;
  private final int index;
  private final int position;
  private final int owner;

  Word(Kind kind, String name, int index, int position, int owner) {
    this.kind = kind;
    this.name = name;
    this.index = index;
    this.position = position;
    this.owner = owner;
  }

  public Kind kind() {
    return kind;
  }

  public String name() {
    return name;
  }

  /** From 1: the number of its block or its stack, or its place among the words of its name. */
  public int index() {
    return index;
  }

  /** From 1: the number of a field or a slot. Otherwise 0. */
  public int position() {
    return position;
  }

  /** The one thread that writes it, or {@link #ANYONE}. */
  int owner() {
    return owner;
  }

  public boolean holdsReference() {
    return kind == Kind.FIELD || kind == Kind.STACK;
  }

  /** Whether a load through its value is ordered after the load of it. */
  boolean isPointer() {
    return holdsReference() || kind == Kind.POINTER;
  }
}
