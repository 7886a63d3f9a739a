package org.gcverify.conformance.judge;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.gcverify.conformance.tlc.Parsers.Finding;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.multiprocessor.AccessObserver;
import org.gcverify.impl.multiprocessor.MemorySystem;
import org.gcverify.impl.multiprocessor.Word;

/**
 * The judge on a multiprocessor. It keeps its own copy of each field and slot, which only the
 * program's stores change, as they reach memory. The roots are the slots and globals of that copy,
 * both ends of each store that the program still has in a buffer, and the references that a mutator
 * holds in mid-operation.
 */
public final class RacingJudge implements Comparison, AccessObserver {
  private static final int IN_HAND = -1;
  private static final int IN_BUFFER = -2;

  private final MemorySystem system;
  private final Machine machine;
  private final Heap heap;
  private final IntFunction<int[]> hands;
  private final Memory memory = new Memory();
  private final int[] copyAt;

  // For each block, how it was first reached: by the address of a word, or as one of the above; and
  // by which thread.
  private final int[] reachedBy;
  private final int[] holder;
  private long reached;
  private Finding finding = Finding.SAME;
  private int culprit;

  /** The hands are the references in each mutator's locals. */
  public RacingJudge(MemorySystem system, IntFunction<int[]> hands) {
    this.system = system;
    this.machine = system.machine();
    this.heap = machine.heap();
    this.hands = hands;
    this.copyAt = new int[system.words().end()];
    for (int address = 0; address < copyAt.length; address++) {
      Word word = system.words().find(address);
      copyAt[address] =
          word != null && word.holdsReference()
              ? memory.reserve(1, machine.memory().width(address))
              : 0;
    }
    this.reachedBy = new int[machine.bounds().objects() + 1];
    this.holder = new int[reachedBy.length];
    system.reportTo(this);
  }

  Memory memory() {
    return memory;
  }

  @Override
  public void landed(int address, int old, int value) {
    memory.set(copyAt[address], value);
  }

  @Override
  public void freed(int block) {
    for (int field = 0; field < heap.fieldCount(block); field++) {
      memory.set(copyAt[heap.placeOf(block, field)], NULL);
    }
  }

  @Override
  public Finding compare() {
    finding = Finding.SAME;
    reached = 0;
    followFields(heap.globals());
    for (int thread = 0; thread < machine.bounds().mutators(); thread++) {
      for (int slot = 0; slot < machine.bounds().slots(); slot++) {
        follow(machine.stacks().placeOf(thread, slot));
      }
    }

    for (int thread = 0; thread < machine.bounds().mutators(); thread++) {
      for (int reference : hands.apply(thread)) {
        reach(reference, IN_HAND, thread);
      }
      int buffering = thread;
      system.forEachLateReference(thread, reference -> reach(reference, IN_BUFFER, buffering));
    }
    return finding;
  }

  /** As {@link ShadowJudge#clearScratch}. */
  public void clearScratch() {
    reached = 0;
    Arrays.fill(reachedBy, 0);
    Arrays.fill(holder, 0);
  }

  private void followFields(int object) {
    for (int field = 0; field < heap.fieldCount(object); field++) {
      follow(heap.placeOf(object, field));
    }
  }

  private void follow(int address) {
    int meant = memory.get(copyAt[address]);
    if (machine.memory().get(address) != meant) {
      report(Finding.CONTENTS_DIFFER, address);
    }
    reach(meant, address, 0);
  }

  private void reach(int object, int way, int thread) {
    int block = heap.blockOf(object);
    if (object == NULL || (reached >> block & 1) != 0) {
      return;
    }
    reached |= 1L << block;
    reachedBy[block] = way;
    holder[block] = thread;
    if (heap.isInUse(object)) {
      followFields(object);
    } else {
      report(Finding.LIVE_OBJECT_FREED, object);
    }
  }

  private void report(Finding found, int address) {
    if (found.compareTo(finding) > 0) {
      finding = found;
      culprit = address;
    }
  }

  @Override
  public String explain() {
    Names names = new Names(machine);
    return finding == Finding.LIVE_OBJECT_FREED
        ? names.object(culprit)
            + " is free, but still reachable: "
            + routeTo(heap.blockOf(culprit))
            + " -> "
            + names.object(culprit)
            + "."
        : routeThrough(culprit)
            + " holds "
            + names.object(machine.memory().get(culprit))
            + ", which is not what the program put there.";
  }

  private String routeTo(int block) {
    String thread = machine.actors().get(holder[block]).name();
    return switch (reachedBy[block]) {
      case IN_HAND -> "a local of " + thread + ", in mid-operation";
      case IN_BUFFER -> "a LATE store, in the buffer of " + thread;
      default -> routeThrough(reachedBy[block]);
    };
  }

  private String routeThrough(int address) {
    Word word = system.words().at(address);
    boolean isRoot = word.kind() == Word.Kind.STACK || system.words().isGlobal(address);
    return (isRoot ? "" : routeTo(word.index()) + " -> ") + system.words().nameOf(address);
  }
}
