package org.gcverify.logs;

import java.util.EnumSet;
import java.util.Set;
import org.gcverify.common.input.Spelling;

/** What an event says. */
public enum Op {
  ALLOC(EnumSet.of(Key.OBJ), EnumSet.of(Key.COLOUR, Key.SPACE)),
  ROOT(EnumSet.of(Key.SLOT, Key.VALUE), EnumSet.of(Key.WEAK)),
  STORE(EnumSet.of(Key.OBJ, Key.FIELD, Key.VALUE), EnumSet.of(Key.WEAK)),
  BEGIN_MARK(EnumSet.noneOf(Key.class), EnumSet.of(Key.SPACE)),
  END_MARK(EnumSet.noneOf(Key.class), EnumSet.of(Key.SPACE)),
  SHADE,
  SCAN,
  FREE,
  MOVE(EnumSet.of(Key.OBJ), EnumSet.of(Key.TO, Key.FORWARD, Key.SPACE, Key.COLOUR)),
  EXPECT(EnumSet.of(Key.VALUE), EnumSet.of(Key.OBJ, Key.FIELD, Key.SLOT)),
  TOUCH,
  BUFFER,
  REMEMBER,
  FORGET;

  /** The keys that some op has a use for. */
  enum Key {
    OP,
    OBJ,
    SLOT,
    FIELD,
    VALUE,
    TO,
    SPACE,
    COLOUR,
    WEAK,
    FORWARD;

    @SuppressWarnings("EnumOrdinal") // It only indexes an event's values.
    int index() {
      return ordinal();
    }

    @Override
    public String toString() {
      return Spelling.fold(name());
    }
  }

  // A bit for each key, by its index.
  final int required;
  final int used;

  Op() {
    this(EnumSet.of(Key.OBJ), EnumSet.noneOf(Key.class));
  }

  Op(Set<Key> required, Set<Key> optional) {
    this.required = bits(required);
    this.used = bits(required) | bits(optional) | 1 << Key.OP.index();
  }

  private static int bits(Set<Key> keys) {
    return keys.stream().mapToInt(key -> 1 << key.index()).sum();
  }

  @Override
  public String toString() {
    return Spelling.fold(name());
  }
}
