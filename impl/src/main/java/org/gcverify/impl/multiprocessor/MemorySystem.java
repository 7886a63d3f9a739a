package org.gcverify.impl.multiprocessor;

import static org.gcverify.impl.machine.Action.NONE;

import java.util.List;
import java.util.function.IntConsumer;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.Memory;

/**
 * Carries out accesses under a memory model (specs/shared/WeakMemory.tla).
 *
 * <p>Where an access can go several ways, a positive <em>choice</em> says which. A load takes
 * {@link #FRESH} or {@link #STALE}. A write that reaches memory takes FRESH plus twice the set of
 * threads that keep the old value. A claim takes the block.
 */
public final class MemorySystem {
  public static final int FRESH = 1;
  public static final int STALE = 2;

  private final Machine machine;
  private final Memory memory;
  private final Heap heap;
  private final MemoryModel model;
  private final Words words;
  private final int threads;
  private final StoreBuffers buffers;
  private final StaleValues stale;
  private final Commentary commentary;
  private final Tasks tasks;
  private final Ownership ownership;
  private final int sharedEnd;

  private AccessObserver observer = new AccessObserver() {};

  MemorySystem(Multiprocessor processors, Words words, List<Task> tasks) {
    this.machine = processors.machine();
    this.memory = machine.memory();
    this.heap = machine.heap();
    this.model = processors.model();
    this.words = words;
    this.threads = machine.actors().size();
    this.buffers = new StoreBuffers(memory, words, threads, processors.bufferSize());
    this.stale =
        new StaleValues(
            memory, words, threads, processors.mostStale(), processors.keepsDependencies());
    this.commentary = new Commentary(machine, words, buffers);

    this.sharedEnd = memory.size();
    this.tasks = new Tasks(memory, threads, tasks, model == MemoryModel.TSO);
    this.ownership = new Ownership(words, tasks(), model);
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
      case STORE, SWAP -> {
        Word word = words.at(request.address());
        yield word.owner() == thread && !words.isShared(word);
      }
      case FENCE -> model == MemoryModel.SC;
      case ACQUIRE, RELEASE -> model != MemoryModel.RELAXED;
      case CLAIM, FREE -> false;
    };
  }

  /**
   * The least choice from one on with which an access can happen now, or {@code Action.NONE}.
   *
   * @param order that of its address; see {@link StaleValues}
   */
  public int choose(int thread, Request request, int order, int from) {
    return switch (request.kind()) {
      case LOAD ->
          from <= FRESH
              ? FRESH
              : when(staleEntry(thread, request, order) != StaleValues.NONE, STALE, from);
      case STORE -> chooseForStore(thread, request, from);
      case SWAP -> chooseForSwap(thread, request, order, from);
      case FENCE, FREE -> when(buffers.size(thread) == 0, FRESH, from);
      case ACQUIRE, RELEASE -> when(true, FRESH, from);
      case CLAIM -> heap.nextFree(from);
    };
  }

  private static int when(boolean isPossible, int choice, int from) {
    return isPossible && from <= choice ? choice : NONE;
  }

  private int chooseForStore(int thread, Request request, int from) {
    if (!findsBufferFull(thread, request)) {
      return when(true, FRESH, from);
    }
    observer.foundBufferFull();
    return model == MemoryModel.RELAXED
            && buffers.mayOvertake(thread, buffers.size(thread), request.address())
        ? chooseKeepers(thread, request.address(), request.value(), from)
        : NONE;
  }

  private int chooseForSwap(int thread, Request request, int order, int from) {
    if (!isWeak(request.address())) {
      return when(true, FRESH, from);
    }
    int waiting = buffers.size(thread);
    if (waiting > 0
        && !(model == MemoryModel.RELAXED
            && buffers.mayOvertake(thread, waiting, request.address()))) {
      return NONE;
    }
    // One that fails is only a load.
    int entry = staleEntry(thread, request, order);
    if (from == STALE && entry != StaleValues.NONE && stale.value(entry) != request.expected()) {
      return STALE;
    }
    return memory.get(request.address()) == request.expected()
        ? chooseKeepers(thread, request.address(), request.value(), from)
        : when(true, FRESH, from);
  }

  /** The choices for a write that reaches memory. */
  private int chooseKeepers(int writer, int address, int value, int from) {
    if (from <= FRESH) {
      return FRESH;
    }
    int room = stale.room();
    int able = stale.capacity() == 0 ? 0 : mayKeep(writer, address, value);
    if (Integer.bitCount(able) > room) {
      observer.foundStaleValuesFull();
    }
    for (int keepers = from >> 1; keepers <= able; keepers++) {
      if ((keepers & ~able) == 0 && Integer.bitCount(keepers) <= room) {
        return FRESH + 2 * keepers;
      }
    }
    return NONE;
  }

  private int mayKeep(int writer, int address, int value) {
    int able = 0;
    for (int thread = 0; memory.get(address) != value && thread < threads; thread++) {
      boolean isAble =
          thread != writer
              && stale.find(thread, address) == StaleValues.NONE
              && buffers.latest(thread, address) == StoreBuffers.NONE;
      able |= isAble ? 1 << thread : 0;
    }
    return able;
  }

  /** Whether the bound of its buffer keeps a store from being late. */
  boolean findsBufferFull(int thread, Request request) {
    return request.kind() == Access.STORE && isWeak(request.address()) && buffers.isFull(thread);
  }

  boolean isWeak(int address) {
    Word word = words.at(address);
    return model != MemoryModel.SC && word.kind() != Word.Kind.SIGNAL && words.isShared(word);
  }

  private int staleEntry(int thread, Request request, int order) {
    int entry = stale.find(thread, request.address());
    return entry != StaleValues.NONE && (order >> entry & 1) == 0 ? entry : StaleValues.NONE;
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
    boolean isLocal = isLocal(thread, request);
    if (request.usesWord()) {
      admit(thread, request);
    }
    if (machine.isHeard() && (!isLocal || request.isProgram())) {
      commentary.tell(thread, request, choice, this);
    }
    int result = 0;
    switch (request.kind()) {
      case LOAD -> result = load(thread, request, choice);
      case STORE -> store(thread, request, choice, orderOfValue);
      case SWAP -> result = swap(thread, request, choice);
      case FENCE -> {
        refresh(thread);
        tasks.noteFence(thread);
      }
      case ACQUIRE -> refresh(thread);
      case RELEASE -> buffers.fence(thread, isLocal ? 0 : buffers.size(thread));
      case CLAIM -> result = claim(choice);
      case FREE -> free(request.address());
    }
    return result;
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
      throw new IllegalStateException(ownership.complaintOf(request));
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
    if (request.isProgram()) {
      observer.loaded(value);
    }
    return value;
  }

  private void store(int thread, Request request, int choice, int order) {
    int address = request.address();
    if (Memory.bitsFor(request.value()) > memory.width(address)) {
      throw new IllegalArgumentException(
          words.nameOf(address) + " has no room for " + request.value());
    }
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
      land(thread, request.address(), request.value(), false, choice);
    }
    if (choice != STALE) {
      stale.forget(thread, request.address());
    }
    return succeeds;
  }

  private int claim(int block) {
    heap.claim(block, 0);
    observer.claimed();
    return block;
  }

  private void free(int block) {
    if (words.at(block).kind() != Word.Kind.HEADER) {
      throw new IllegalArgumentException(words.nameOf(block) + " is no block");
    }
    heap.release(heap.touch(block));
    stale.forgetWords(block, heap.placeOf(block, heap.fieldCount(block)));
    observer.freed(block);
  }

  private void land(int thread, int address, int value, boolean isProgram, int choice) {
    Word word = words.at(address);
    int old = memory.get(address);
    if (word.kind() == Word.Kind.HEADER || word.kind() == Word.Kind.FIELD) {
      heap.touch(heap.addressOf(word.index()));
    }
    if (old != value && stale.capacity() > 0 && isWeak(address)) {
      stale.overwrite(thread, address, value, choice >> 1);
    }
    memory.set(address, value);
    if (isProgram) {
      observer.landed(address, old, value);
    }
  }

  /** Visits the value and the holder of each store that the program has in a thread's buffer. */
  public void forEachLateReference(int thread, IntConsumer visitor) {
    for (int entry = buffers.size(thread) - 1; entry >= 0; entry--) {
      Word word = words.at(buffers.address(thread, entry));
      if (buffers.isProgram(thread, entry)) {
        visitor.accept(buffers.value(thread, entry));
        boolean isOfAnObject =
            word.kind() == Word.Kind.FIELD && word.index() <= machine.bounds().objects();
        visitor.accept(isOfAnObject ? heap.addressOf(word.index()) : Memory.NULL);
      }
    }
  }

  // The memory's own steps.

  /** As {@link #choose}, for an entry of a thread's buffer to reach memory. */
  public int chooseForDrain(int thread, int entry, int from) {
    if (entry >= buffers.size(thread)) {
      return NONE;
    }
    int address = buffers.address(thread, entry);
    return entry == 0
            || (model == MemoryModel.RELAXED && buffers.mayOvertake(thread, entry, address))
        ? chooseKeepers(thread, address, buffers.value(thread, entry), from)
        : NONE;
  }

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
