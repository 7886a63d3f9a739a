package org.gcverify.impl.syncopation;

import java.util.Set;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.EnumRegister;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.memory.Register;
import org.gcverify.impl.memory.Table;
import org.gcverify.impl.metronome.Rule;
import org.gcverify.impl.metronome.YoungSpace;

/**
 * The nursery that takes new objects, its remembered set, and the pause in which it is evacuated.
 * The other nurseries are off-beat if they hold an object, and otherwise in reserve.
 */
public final class Nursery implements YoungSpace {
  /** Who has stopped all threads. */
  public enum Pause {
    NOBODY,
    PROGRAM,
    COLLECTOR,
    /** The collector's evacuation is over, and it has yet to take the step that it was for. */
    DONE
  }

  private final Heap heap;
  private final Set<Rule> rules;
  private final int heapBlocks;
  private final int count;
  private final int size;
  private final Register current;
  private final Register filled;
  private final Register charged;
  private final Register entryCount;
  // An entry for each block of the nursery. The last is used first.
  private final Table entries;
  private final EnumRegister<Pause> pause;

  Nursery(Machine machine, Set<Rule> rules, int heapBlocks, int size) {
    Memory memory = machine.memory();
    this.heap = machine.heap();
    this.rules = rules;
    this.heapBlocks = heapBlocks;
    this.count = (machine.bounds().objects() - heapBlocks) / size;
    this.size = size;
    this.current = new Register(memory, count);
    this.filled = new Register(memory, size);
    this.charged = new Register(memory, size);
    this.entryCount = new Register(memory, size);
    this.entries = new Table(memory, size, heap.globals() + machine.bounds().globals());
    this.pause = new EnumRegister<>(memory, Pause.values());
    current.set(1);
  }

  public int count() {
    return count;
  }

  /** In blocks. */
  public int size() {
    return size;
  }

  /** The number of the nursery in use, from 1; or 0 if a handoff has found no reserve. */
  public int current() {
    return current.get();
  }

  /** The address of a nursery's first block. */
  public int startOf(int nursery) {
    return heap.addressOf(heapBlocks + (nursery - 1) * size + 1);
  }

  @Override
  public boolean contains(int reference) {
    return current() != 0 && startOf(current()) <= reference && reference < end();
  }

  @Override
  public int end() {
    return startOf(current() + 1);
  }

  /** The blocks that objects take. */
  public int filled() {
    return filled.get();
  }

  public int charged() {
    return charged.get();
  }

  /** The blocks that objects, entries and arraylets have cost. */
  public int used() {
    return filled() + entryCount() + charged();
  }

  public int space() {
    return current() == 0 ? 0 : size - used();
  }

  public boolean isEmpty() {
    return used() == 0;
  }

  /** Where the next object goes. */
  int top() {
    return heap.addressOf(heap.blockOf(startOf(current())) + filled());
  }

  void take(int blocks, int charge) {
    filled.set(filled() + blocks);
    charged.set(charged() + charge);
  }

  /** Starts afresh in the same nursery or another. */
  void reset(int next) {
    while (entryCount() > 0) {
      dropEntry();
    }
    filled.set(0);
    charged.set(0);
    current.set(next);
  }

  public int entryCount() {
    return entryCount.get();
  }

  /** The place of a remembered field, the newest first. */
  public int entry(int age) {
    return entries.get(size - entryCount() + age);
  }

  /** Makes an entry name another place. */
  public void replaceEntry(int age, int place) {
    entries.set(size - entryCount() + age, place);
  }

  void remember(int place) {
    entryCount.set(entryCount() + 1);
    entries.set(size - entryCount(), place);
  }

  void dropEntry() {
    entries.set(size - entryCount(), 0);
    entryCount.set(entryCount() - 1);
  }

  public Pause pause() {
    return pause.get();
  }

  void pause(Pause next) {
    pause.set(next);
  }

  public boolean isEvacuating() {
    return pause.is(Pause.PROGRAM) || pause.is(Pause.COLLECTOR);
  }

  @Override
  public boolean isPaused() {
    return !pause.is(Pause.NOBODY);
  }

  @Override
  public boolean isReadyFor(Rule evacuation) {
    return isPaused() ? pause.is(Pause.DONE) : isEmpty() || !rules.contains(evacuation);
  }

  @Override
  public void resume() {
    pause.set(Pause.NOBODY);
  }
}
