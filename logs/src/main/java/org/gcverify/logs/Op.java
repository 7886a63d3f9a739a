package org.gcverify.logs;

import java.util.Set;
import java.util.stream.Stream;
import org.gcverify.common.input.Spelling;

/** What an event says. */
public enum Op {
  ALLOC(1, Set.of(Key.OBJ), Key.COLOUR, Key.SPACE, Key.SIZE, Key.IMMORTAL),
  ROOT(1, Set.of(Key.SLOT, Key.VALUE), Key.WEAK, Key.OWNER, Key.GLOBAL),
  STORE(1, Set.of(Key.OBJ, Key.FIELD, Key.VALUE), Key.WEAK, Key.KEY),
  BEGIN_MARK(1, Set.of(), Key.SPACE, Key.STICKY),
  END_MARK(1, Set.of(), Key.SPACE),
  SHADE(1),
  SCAN(1),
  FREE(1, Set.of(), Key.OBJ, Key.SPACE),
  MOVE(1, Set.of(Key.OBJ), Key.TO, Key.FORWARD, Key.SPACE, Key.COLOUR),
  EXPECT(1, Set.of(Key.VALUE), Key.OBJ, Key.FIELD, Key.SLOT, Key.OWNER, Key.GLOBAL),
  TOUCH(1),
  BUFFER(1),
  REMEMBER(1),
  FORGET(1),
  CLEAR(2, Set.of(), Key.OBJ, Key.FIELD, Key.SLOT, Key.OWNER, Key.GLOBAL),
  FINALIZABLE(2),
  FINALIZE(2),
  THREAD_EXIT(2, Set.of(), Key.OWNER),
  BEGIN_SNAPSHOT(2, Set.of()),
  END_SNAPSHOT(2, Set.of()),
  SHUTDOWN(2, Set.of());

  /** The keys that some op has a use for. A thread is also carried along, so it is none. */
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
    FORWARD,
    // Those of version 2.
    OWNER,
    GLOBAL,
    SIZE,
    IMMORTAL,
    STICKY,
    KEY;

    @SuppressWarnings("EnumOrdinal") // It only indexes an event's values.
    int index() {
      return ordinal();
    }

    int bit() {
      return 1 << index();
    }

    int since() {
      return compareTo(OWNER) < 0 ? 1 : 2;
    }

    @Override
    public String toString() {
      return Spelling.fold(name());
    }
  }

  /** The first version that has it. */
  final int since;

  // A bit for each key.
  final int required;
  final int used;

  Op(int since) {
    this(since, Set.of(Key.OBJ));
  }

  Op(int since, Set<Key> required, Key... optional) {
    this.since = since;
    this.required = required.stream().mapToInt(Key::bit).sum();
    this.used = this.required | Stream.of(optional).mapToInt(Key::bit).sum() | Key.OP.bit();
  }

  @Override
  public String toString() {
    return Spelling.fold(name());
  }
}
