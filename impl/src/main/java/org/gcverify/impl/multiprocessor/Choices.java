package org.gcverify.impl.multiprocessor;

import static org.gcverify.impl.machine.Action.NONE;
import static org.gcverify.impl.multiprocessor.MemorySystem.FRESH;
import static org.gcverify.impl.multiprocessor.MemorySystem.STALE;

import org.gcverify.impl.memory.Memory;

/**
 * The ways in which an access can go. A positive <em>choice</em> says which. A load takes {@code
 * FRESH} or {@code STALE}. A write that reaches memory takes FRESH plus twice the set of threads
 * that keep the old value. A claim takes the block.
 */
public final class Choices {
  private final MemorySystem system;
  private final Memory memory;
  private final MemoryModel model;
  private final StoreBuffers buffers;
  private final StaleValues stale;
  private final Blocks blocks;
  private final int threads;

  Choices(MemorySystem system, Blocks blocks) {
    this.system = system;
    this.memory = system.machine().memory();
    this.model = system.model();
    this.buffers = system.buffers();
    this.stale = system.stale();
    this.blocks = blocks;
    this.threads = system.machine().actors().size();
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
              : (from == STALE && staleEntry(thread, request, order) != StaleValues.NONE
                  ? STALE
                  : NONE);
      case STORE -> chooseForStore(thread, request, from);
      case SWAP -> chooseForSwap(thread, request, order, from);
      case FENCE, FREE -> onlyIf(buffers.size(thread) == 0, from);
      case CLAIM, TRY_CLAIM, RESERVE -> blocks.chooseBlock(request, from);
      default ->
          switch (request.kind().group()) {
            // An update never fails, so it never reads a stale value.
            case UPDATE ->
                chooseForSwap(thread, request.asSwapFrom(memory.get(request.address())), -1, from);
            case CONTROL -> system.control().choose(thread, request, from);
            default -> onlyIf(true, from);
          };
    };
  }

  /** As {@link #choose}, for an entry of a thread's buffer to reach memory. */
  public int chooseForDrain(int thread, int entry, int from) {
    if (entry >= buffers.size(thread)) {
      return NONE;
    }
    int address = buffers.address(thread, entry);
    return entry == 0 || mayOvertake(thread, entry, address)
        ? chooseKeepers(thread, address, buffers.value(thread, entry), from)
        : NONE;
  }

  /** For an access that can go one way at most. */
  static int onlyIf(boolean isPossible, int from) {
    return isPossible && from <= FRESH ? FRESH : NONE;
  }

  private int chooseForStore(int thread, Request request, int from) {
    if (!system.findsBufferFull(thread, request)) {
      return onlyIf(true, from);
    }
    system.observer().foundBufferFull();
    return mayOvertake(thread, buffers.size(thread), request.address())
        ? chooseKeepers(thread, request.address(), request.value(), from)
        : NONE;
  }

  private int chooseForSwap(int thread, Request request, int order, int from) {
    if (!system.isWeak(request.address())) {
      return onlyIf(true, from);
    }
    int waiting = buffers.size(thread);
    if (waiting > 0 && !mayOvertake(thread, waiting, request.address())) {
      return NONE;
    }
    // One that fails is only a load.
    int entry = staleEntry(thread, request, order);
    if (from == STALE && entry != StaleValues.NONE && stale.value(entry) != request.expected()) {
      return STALE;
    }
    return memory.get(request.address()) == request.expected()
        ? chooseKeepers(thread, request.address(), request.value(), from)
        : onlyIf(true, from);
  }

  private boolean mayOvertake(int thread, int entries, int address) {
    return model == MemoryModel.RELAXED && buffers.mayOvertake(thread, entries, address);
  }

  /** The choices for a write that reaches memory. */
  private int chooseKeepers(int writer, int address, int value, int from) {
    if (from <= FRESH) {
      return FRESH;
    }
    int room = stale.room();
    int able = stale.capacity() == 0 ? 0 : mayKeep(writer, address, value);
    if (Integer.bitCount(able) > room) {
      system.observer().foundStaleValuesFull();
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
              && buffers.latest(thread, address) == StoreBuffers.NONE
              && !system.control().isStill(thread);
      able |= isAble ? 1 << thread : 0;
    }
    return able;
  }

  private int staleEntry(int thread, Request request, int order) {
    int entry = stale.find(thread, request.address());
    return entry != StaleValues.NONE && (order >> entry & 1) == 0 ? entry : StaleValues.NONE;
  }
}
