package org.gcverify.impl.multiprocessor;

import java.util.List;
import java.util.function.IntConsumer;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.Memory;

/** Carries out accesses under a memory model (specs/shared/WeakMemory.tla). */
public final class MemorySystem {
  public static final int FRESH = 1;
  public static final int STALE = 2;

  private final Machine machine;
  private final Memory memory;
  private final Heap heap;
  private final MemoryModel model;
  private final Words words;

  private final StoreBuffers buffers;
  private final StaleValues stale;
  private final Commentary commentary;
  private final Tasks tasks;
  private final Ownership ownership;
  private final Blocks blocks;
  private final Control control;
  private final Choices choices;
  private final int sharedEnd;

  private AccessObserver observer = new AccessObserver() {};

  MemorySystem(Multiprocessor processors, Words words, List<Task> tasks) {
    this.machine = processors.machine();
    this.memory = machine.memory();
    this.heap = machine.heap();
    this.model = processors.model();
    this.words = words;
    int threads = machine.actors().size();
    this.buffers = new StoreBuffers(memory, words, threads, processors.bufferSize());
    this.stale =
        new StaleValues(
            memory, words, threads, processors.mostStale(), processors.keepsDependencies());
    this.blocks = new Blocks(machine, words, stale, processors.movesObjects());
    this.commentary = new Commentary(machine, words, buffers);

    this.sharedEnd = memory.size();
    this.tasks = new Tasks(memory, threads, tasks, model == MemoryModel.TSO);
    this.control = new Control(this, processors.statuses(), processors.stoppers());
    this.choices = new Choices(this, blocks);
    this.ownership = new Ownership(words, tasks(), control, model);
  }

  public Machine machine() {
    return machine;
  }

  public MemoryModel model() {
    return model;
  }

  public Words words() {
    return words;
  }

  public StoreBuffers buffers() {
    return buffers;
  }

  public StaleValues stale() {
    return stale;
  }

  public Tasks tasks() {
    return tasks;
  }

  public Control control() {
    return control;
  }

  public Choices choices() {
    return choices;
  }

  AccessObserver observer() {
    return observer;
  }

  public void reportTo(AccessObserver listener) {
    observer = listener;
  }

  /** A hash of the state, but for where each thread is in its code. */
  public long fingerprint() {
    return memory.fingerprint(sharedEnd);
  }

  /**
   * Whether no other thread can tell when an access happens, so that it needs no step of its own.
   */
  public boolean isLocal(int thread, Request request) {
    return switch (request.kind()) {
      case LOAD -> words.at(request.address()).owner() == thread;
      case FENCE -> model == MemoryModel.SC;
      case ACQUIRE, RELEASE -> model != MemoryModel.RELAXED;
      default ->
          switch (request.kind().group()) {
            case WORD, UPDATE -> {
              Word word = words.at(request.address());
              yield word.owner() == thread && !words.isShared(word);
            }
            case CONTROL -> Control.isLocal(request.kind(), model);
            default -> request.kind().group() == Access.Group.EFFECT;
          };
    };
  }

  /**
   * Whether the result of an access is a reference that its thread then holds. Where a design says
   * which accesses are the program's, only those give one.
   */
  public boolean givesReference(Request request) {
    return switch (request.kind()) {
      case CLAIM, TRY_CLAIM, LOADED, FINALIZING -> true;
      case LOAD -> {
        Word word = words.at(request.address());
        yield word.holdsReference()
            && word.strength() == Fields.Strength.STRONG
            && (request.isProgram() || !control.exists());
      }
      default -> false;
    };
  }

  /** Whether the bound of its buffer keeps a store from being late. */
  boolean findsBufferFull(int thread, Request request) {
    return request.kind() == Access.STORE && isWeak(request.address()) && buffers.isFull(thread);
  }

  boolean isWeak(int address) {
    Word word = words.at(address);
    return model != MemoryModel.SC && word.kind() != Word.Kind.SIGNAL && words.isShared(word);
  }

  /** What a load or a compare-and-swap would return. It changes nothing. */
  public int preview(int thread, Request request, int choice) {
    int address = request.address();
    if (request.kind() == Access.SWAP) {
      return choice != STALE && memory.get(address) == request.expected() ? 1 : 0;
    }
    if (choice == STALE) {
      return stale.value(stale.find(thread, address));
    }
    int entry = buffers.latest(thread, address);
    return entry == StoreBuffers.NONE ? memory.get(address) : buffers.value(thread, entry);
  }

  /** The order of what a load would return, given that of its address. */
  public int orderOfResult(int thread, Request load, int order, int choice) {
    Word word = words.at(load.address());
    if (!word.isPointer() && word.kind() != Word.Kind.OWN) {
      return 0;
    }
    if (choice == STALE) {
      return order | stale.orderOfValue(stale.find(thread, load.address()));
    }
    return buffers.latest(thread, load.address()) == StoreBuffers.NONE
        ? order | stale.orderOf(load.address())
        : order;
  }

  /**
   * Carries out an access, and returns its result. A word that is not shared keeps the order of its
   * value.
   */
  public int perform(int thread, Request request, int choice, int orderOfValue) {

    if (request.usesWord()) {
      admit(thread, request);
    }
    if (machine.isHeard()) {
      commentary.tell(thread, request, choice, this);
    }
    return switch (request.kind().group()) {
      case WORD -> useWord(thread, request, choice, orderOfValue);
      case UPDATE -> {
        int old = memory.get(request.address());
        swap(thread, request.asSwapFrom(old), choice);
        yield old;
      }
      case ORDER -> order(thread, request);
      case BLOCK -> useBlock(thread, request, choice);
      case CONTROL -> control.perform(thread, request, choice);
      case EFFECT -> tell(thread, request);
    };
  }

  private int useWord(int thread, Request request, int choice, int orderOfValue) {
    if (request.kind() == Access.STORE) {
      store(thread, request, choice, orderOfValue);
      return 0;
    }
    return request.kind() == Access.LOAD
        ? load(thread, request, choice)
        : swap(thread, request, choice);
  }

  private int order(int thread, Request fence) {
    if (fence.kind() == Access.RELEASE) {
      buffers.fence(thread, isLocal(thread, fence) ? 0 : buffers.size(thread));
    } else {
      refresh(thread);
    }
    if (fence.kind() == Access.FENCE) {
      tasks.noteFence(thread);
    }
    return 0;
  }

  private int useBlock(int thread, Request request, int choice) {
    if (request.kind() == Access.FREE) {
      blocks.requireBlock(request.address());
      observer.freeing(request.address());
      blocks.free(request.address());
      return 0;
    }
    int block = blocks.claim(request.kind(), choice);
    if (block != Memory.NULL && request.kind() != Access.RESERVE) {
      observer.claimed(thread, block);
    }
    return block;
  }

  private int tell(int thread, Request effect) {
    if (effect.kind() == Access.MOVED) {
      blocks.move(effect.address(), effect.value());
    }
    observer.told(thread, effect);
    return effect.value();
  }

  /** Whether a block is held for a copy that is not yet an object. */
  public boolean isReserved(int block) {
    return control.exists() && heap.header(block) == Blocks.RESERVED;
  }

  /** A thread comes to the end of a routine. */
  public void finish(int thread, Task task) {
    tasks.enter(thread, Tasks.NONE);
    observer.finished(thread, task);
  }

  /**
   * Whether an access is to another thread's word, or to a field of a free block. Such a one never
   * counts as waiting.
   */
  public boolean isFaulty(int thread, Request request) {
    Word word = words.at(request.address());
    return ownership.isBrokenBy(thread, request)
        || (word.kind() == Word.Kind.FIELD && !heap.isInUse(heap.addressOf(word.index())));
  }

  private void admit(int thread, Request request) {
    Word word = words.at(request.address());
    if (ownership.isBrokenBy(thread, request)) {
      throw new IllegalStateException(ownership.complaintOf(thread, request));
    }
    if (word.kind() == Word.Kind.FIELD) {
      heap.touch(heap.addressOf(word.index()));
    }
  }

  private int load(int thread, Request request, int choice) {
    int value = preview(thread, request, choice);
    if (choice == FRESH) {
      stale.forget(thread, request.address());
    }
    if (isProgramsOfAField(request)) {
      observer.read(thread, request.address(), value);
    }
    return value;
  }

  private void store(int thread, Request request, int choice, int order) {
    int address = request.address();
    noteWrite(thread, request);
    if (isWeak(address) && !buffers.isFull(thread)) {
      buffers.add(thread, address, request.value(), request.isProgram());
    } else {
      land(thread, address, request.value(), request.isProgram(), choice);
    }
    stale.forget(thread, address);
    if (!isWeak(address)) {
      stale.setOrder(address, order);
    }
  }

  private int swap(int thread, Request request, int choice) {
    int succeeds = preview(thread, request, choice);
    if (succeeds != 0) {
      noteWrite(thread, request);
      land(thread, request.address(), request.value(), request.isProgram(), choice);
    }
    if (choice != STALE) {
      stale.forget(thread, request.address());
    }
    return succeeds;
  }

  private void noteWrite(int thread, Request request) {
    if (Memory.bitsFor(request.value()) > memory.width(request.address())) {
      throw new IllegalArgumentException(
          words.nameOf(request.address()) + " has no room for " + request.value());
    }
    if (request.isProgram() && control.exists()) {
      control.requireProgramsOwn(thread, request, isProgramsOfAField(request));
    }
    if (isProgramsOfAField(request)) {
      observer.wrote(thread, request.address(), request.value());
    }
  }

  private boolean isProgramsOfAField(Request request) {
    return request.isProgram() && words.at(request.address()).kind() == Word.Kind.FIELD;
  }

  private void land(int thread, int address, int value, boolean isProgram, int choice) {
    Word word = words.at(address);
    int old = memory.get(address);
    if (word.isOfABlock()) {
      heap.touch(heap.addressOf(word.index()));
    }
    if (old != value && stale.capacity() > 0 && isWeak(address)) {
      stale.overwrite(thread, address, value, choice >> 1);
    }
    memory.set(address, value);
    if (isProgram) {
      observer.landed(address, old, value);
    } else if (word.strength() != Fields.Strength.STRONG && value == Memory.NULL && old != value) {
      observer.cleared(address);
    }
  }

  /** Visits the value and the holder of each store that the program has in a thread's buffer. */
  public void forEachLateReference(int thread, IntConsumer visitor) {
    for (int entry = buffers.size(thread) - 1; entry >= 0; entry--) {
      int address = buffers.address(thread, entry);
      Word word = words.at(address);
      if (buffers.isProgram(thread, entry)) {
        visitor.accept(buffers.value(thread, entry));
        boolean isOfAnObject = word.kind() == Word.Kind.FIELD && !words.isGlobal(address);
        visitor.accept(isOfAnObject ? heap.addressOf(word.index()) : Memory.NULL);
      }
    }
  }

  // The memory's own steps.

  public void drain(int thread, int entry, int choice) {
    if (machine.isHeard()) {
      commentary.tellOfDrain(thread, entry, choice);
    }
    land(
        thread,
        buffers.address(thread, entry),
        buffers.value(thread, entry),
        buffers.isProgram(thread, entry),
        choice);
    buffers.remove(thread, entry);
  }

  /** A thread catches up with memory. */
  public void refresh(int thread) {
    stale.forget(stale.entriesOf(thread));
  }
}
