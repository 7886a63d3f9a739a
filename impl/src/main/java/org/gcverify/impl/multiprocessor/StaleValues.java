package org.gcverify.impl.multiprocessor;

import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.memory.Table;

/**
 * Overwritten values that a thread may still load, as if its load had run early
 * (specs/shared/WeakMemory.tla).
 *
 * <p>An <em>order</em> is a set of these entries, as bits. A pointer's order has those that were
 * overwritten before the pointer was written. A load through that pointer runs later still, so it
 * cannot give them.
 */
public final class StaleValues {
  /** No entry. */
  public static final int NONE = -1;

  /** How many of a routine's live values can carry an order. */
  public static final int REGISTERS = 24;

  private final Memory memory;
  private final Words words;
  private final int capacity;
  private final boolean keepsOrder;
  private final Table threads;
  private final Table addresses;
  private final Table values;
  private final Table orderOfValue;
  private final Table registers;
  // For each word that can carry an order, the address of that order; or else 0.
  private final int[] orderAt;

  StaleValues(Memory memory, Words words, int threadCount, int capacity, boolean keepsOrder) {
    this.memory = memory;
    this.words = words;
    this.capacity = capacity;
    this.keepsOrder = keepsOrder;
    this.threads = new Table(memory, capacity, threadCount - 1);
    this.addresses = new Table(memory, capacity, words.end() - 1);
    this.values = new Table(memory, capacity, (int) ((1L << words.widest()) - 1));
    this.orderOfValue = new Table(memory, capacity, capacity == 1 ? 0 : (1 << capacity) - 1);
    this.registers = new Table(memory, capacity, keepsOrder ? (1 << REGISTERS) - 1 : 0);
    this.orderAt = new int[words.end()];
    for (int address = 0; keepsOrder && capacity > 0 && address < words.end(); address++) {
      Word word = words.find(address);
      if (word != null && (word.isPointer() || word.kind() == Word.Kind.OWN)) {
        orderAt[address] = memory.reserve(1, capacity);
      }
    }
  }

  public int capacity() {
    return capacity;
  }

  /** A thread's entries, as bits. */
  public int entriesOf(int thread) {
    int entries = 0;
    for (int entry = 0; entry < capacity; entry++) {
      entries |= addresses.get(entry) != 0 && threads.get(entry) == thread ? 1 << entry : 0;
    }
    return entries;
  }

  public int address(int entry) {
    return addresses.get(entry);
  }

  public int value(int entry) {
    return values.get(entry);
  }

  /** The live values of its thread's routine that are ordered after an entry, as bits. */
  public int registersAfter(int entry) {
    return registers.get(entry);
  }

  public void setRegistersAfter(int entry, int ordered) {
    registers.set(entry, ordered);
  }

  int find(int thread, int address) {
    int entry = capacity - 1;
    while (entry >= 0 && (addresses.get(entry) != address || threads.get(entry) != thread)) {
      entry--;
    }
    return entry;
  }

  int room() {
    int room = 0;
    for (int entry = 0; entry < capacity; entry++) {
      room += addresses.get(entry) == 0 ? 1 : 0;
    }
    return room;
  }

  int orderOf(int address) {
    return orderAt[address] == 0 ? 0 : memory.get(orderAt[address]);
  }

  int orderOfValue(int entry) {
    return orderOfValue.get(entry);
  }

  void setOrder(int address, int order) {
    if (orderAt[address] != 0) {
      memory.set(orderAt[address], order);
    }
  }

  /** A word is about to get another value. Some threads, as bits, keep the present one. */
  void overwrite(int writer, int address, int value, int keepers) {
    int old = memory.get(address);
    for (int rest = keepers; rest != 0; rest &= rest - 1) {
      int thread = Integer.numberOfTrailingZeros(rest);
      int entry = 0;
      while (addresses.get(entry) != 0) {
        entry++;
      }
      orderOfValue.set(entry, orderOf(address) & entriesOf(thread));
      threads.set(entry, thread);
      addresses.set(entry, address);
      values.set(entry, old);
    }
    int older = 0;
    for (int entry = 0; value != 0 && entry < capacity; entry++) {
      boolean isOfAnother = addresses.get(entry) != 0 && threads.get(entry) != writer;
      older |=
          isOfAnother && addresses.get(entry) != address && !words.isGlobal(addresses.get(entry))
              ? 1 << entry
              : 0;
    }
    setOrder(address, older);
  }

  void forget(int thread, int address) {
    int entry = find(thread, address);
    if (entry != NONE) {
      forget(1 << entry);
    }
  }

  /** For the words of a block that is freed. */
  void forgetWords(int from, int to) {
    for (int entry = 0; entry < capacity; entry++) {
      if (addresses.get(entry) >= from && addresses.get(entry) < to) {
        forget(1 << entry);
      }
    }
    for (int address = from; address < to; address++) {
      setOrder(address, 0);
    }
  }

  void forget(int entries) {
    for (int entry = 0; entry < capacity; entry++) {
      orderOfValue.set(entry, orderOfValue.get(entry) & ~entries);
      if ((entries >> entry & 1) != 0) {
        threads.set(entry, 0);
        addresses.set(entry, 0);
        values.set(entry, 0);
        orderOfValue.set(entry, 0);
        registers.set(entry, 0);
      }
    }
    for (int address = 0; keepsOrder && entries != 0 && address < words.end(); address++) {
      setOrder(address, orderOf(address) & ~entries);
    }
  }
}
