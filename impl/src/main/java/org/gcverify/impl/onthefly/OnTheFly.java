package org.gcverify.impl.onthefly;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.List;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Narrator;
import org.gcverify.impl.machine.Stacks;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.multiprocessor.ConcurrentCollector;
import org.gcverify.impl.multiprocessor.Multiprocessor;
import org.gcverify.impl.multiprocessor.Processor;

/**
 * Mark-sweep that never stops the world, after Gammie, Hosking and Engelhardt (PLDI 2015). Each
 * thread's work list is a bitmap in a word of its own. See specs/on-the-fly/OnTheFly.tla.
 */
public final class OnTheFly implements ConcurrentCollector {
  /** A work list must fit a mailbox, beside the request. */
  public static final int MOST_OBJECTS = 28;

  /** A part of the protocol that can be taken away, to show what it is for. */
  enum Part {
    DELETION_BARRIER,
    INSERTION_BARRIER,
    IDLE_HANDSHAKE,
    FLIP_HANDSHAKE,
    INIT_HANDSHAKE,
    MARK_HANDSHAKE,
    GET_WORK,
    COLLECTOR_FENCE,
    MUTATOR_FENCE,
    ALLOCATION_FENCE
  }

  private static final String[] PHASES = {"idle", "init", "mark", "sweep"};
  private static final int IDLE = 0;
  private static final int INIT = 1;
  private static final int MARK = 2;
  private static final int SWEEP = 3;

  // A mailbox has a request in its low bits, or else a work list above them.
  private static final String[] REQUESTS = {
    "done", "respond", "mark your stack", "hand over your list"
  };
  private static final int RESPOND = 1;
  private static final int ROOTS = 2;
  private static final int WORK = 3;
  private static final int REQUEST_BITS = 2;
  private static final int REQUEST = (1 << REQUEST_BITS) - 1;

  private final Multiprocessor processors;
  private final Heap heap;
  private final Stacks stacks;
  private final int slots;
  private final List<Part> takenAway;
  private final int collector;
  private final int phase;
  private final int markSense;
  private final int allocationSense;
  private final int[] mailboxes;
  private final int[] lists;

  OnTheFly(Blueprint blueprint) {
    this.processors = new Multiprocessor(blueprint, 2);
    this.heap = processors.machine().heap();
    this.stacks = processors.machine().stacks();
    this.slots = blueprint.bounds().slots();
    this.takenAway = blueprint.switchedOff(Part.values());
    this.collector = processors.addCollector("collector", this::collect);
    this.phase = processors.published("phase", collector, SWEEP);
    this.markSense = processors.published("markSense", collector, 1);
    this.allocationSense = processors.published("allocationSense", collector, 1);
    this.mailboxes = new int[collector];
    this.lists = new int[collector + 1];
    int everyObject = (1 << blueprint.bounds().objects()) - 1;
    for (int thread = 0; thread < mailboxes.length; thread++) {
      mailboxes[thread] =
          blueprint.text("handshake").equals("signal")
              ? processors.signal("mailbox", everyObject << REQUEST_BITS)
              : processors.shared("mailbox", everyObject << REQUEST_BITS);
    }
    for (int thread = 0; thread < lists.length; thread++) {
      lists[thread] = processors.own("list", thread, everyObject);
    }
    processors.mutatorsRun("Answer", this::answer);
    processors.show("phase", value -> PHASES[value]);
    processors.show("mailbox", OnTheFly::mailboxText);
    processors.show("header", OnTheFly::headerText);
  }

  @Override
  public Multiprocessor processors() {
    return processors;
  }

  // The mutator's side.

  @Override
  public void initialise(Processor cpu, int object) {
    cpu.store(object, headerOf(cpu.load(allocationSense)));
    if (has(Part.ALLOCATION_FENCE)) {
      cpu.releaseFence();
    }
  }

  @Override
  public void beforeStore(Processor cpu, int object, int field, int value) {
    if (has(Part.DELETION_BARRIER)) {
      mark(cpu, cpu.load(heap.placeOf(object, field)));
    }
    if (has(Part.INSERTION_BARRIER)) {
      mark(cpu, value);
    }
  }

  private void answer(Processor cpu) {
    int mailbox = mailboxes[cpu.thread()];
    int request = cpu.await(mailbox, value -> (value & REQUEST) != 0);
    for (int slot = 0; request == ROOTS && slot < slots; slot++) {
      mark(cpu, cpu.load(stacks.placeOf(cpu.thread(), slot)));
    }
    int work = 0;
    if (request != RESPOND) {
      work = cpu.load(lists[cpu.thread()]);
      cpu.store(lists[cpu.thread()], 0);
    }
    if (has(Part.MUTATOR_FENCE)) {
      cpu.fence();
    }
    cpu.store(mailbox, work << REQUEST_BITS);
  }

  // Both sides.

  private void mark(Processor cpu, int object) {
    if (object != NULL) {
      int marked = headerOf(cpu.load(markSense));
      int header = cpu.load(object);
      if (header != marked
          && cpu.load(phase) != IDLE
          && cpu.compareAndSwap(object, header, marked)) {
        queue(cpu, 1 << (heap.blockOf(object) - 1));
      }
    }
  }

  private void queue(Processor cpu, int objects) {
    int list = lists[cpu.thread()];
    cpu.store(list, cpu.load(list) | objects);
  }

  // The collector's side.

  private void collect(Processor cpu) {
    cpu.say("begins a cycle");
    handshakeIf(cpu, Part.IDLE_HANDSHAKE, RESPOND);
    cpu.store(markSense, 1 - cpu.load(markSense));
    handshakeIf(cpu, Part.FLIP_HANDSHAKE, RESPOND);
    cpu.store(phase, INIT);
    handshakeIf(cpu, Part.INIT_HANDSHAKE, RESPOND);
    cpu.store(phase, MARK);
    cpu.store(allocationSense, cpu.load(markSense));
    handshakeIf(cpu, Part.MARK_HANDSHAKE, RESPOND);
    handshake(cpu, ROOTS);
    scan(cpu, heap.globals());
    do {
      trace(cpu);
      handshakeIf(cpu, Part.GET_WORK, WORK);
    } while (cpu.load(lists[collector]) != 0);
    cpu.store(phase, SWEEP);
    sweep(cpu);
    cpu.store(phase, IDLE);
  }

  private void handshakeIf(Processor cpu, Part part, int request) {
    if (has(part)) {
      handshake(cpu, request);
    }
  }

  private void handshake(Processor cpu, int request) {
    if (has(Part.COLLECTOR_FENCE)) {
      cpu.fence();
    }
    for (int mailbox : mailboxes) {
      cpu.store(mailbox, request);
    }
    for (int mailbox : mailboxes) {
      queue(cpu, cpu.await(mailbox, value -> (value & REQUEST) == 0) >> REQUEST_BITS);
    }
  }

  private void trace(Processor cpu) {
    for (int list = cpu.load(lists[collector]); list != 0; list = cpu.load(lists[collector])) {
      cpu.store(lists[collector], list & (list - 1));
      scan(cpu, heap.addressOf(Integer.numberOfTrailingZeros(list) + 1));
    }
  }

  private void scan(Processor cpu, int object) {
    for (int field = 0; field < heap.fieldCount(object); field++) {
      mark(cpu, cpu.load(heap.placeOf(object, field)));
    }
  }

  private void sweep(Processor cpu) {
    int unmarked = headerOf(1 - cpu.load(markSense));
    for (int block = heap.firstBlock(); block != NULL; block = heap.blockAfter(block)) {
      if (cpu.load(block) == unmarked) {
        cpu.free(block);
      }
    }
  }

  /** A block that has just been allocated has neither sense, so the sweep leaves it alone. */
  private static int headerOf(int sense) {
    return Heap.IN_USE | (Heap.FIRST_FLAG << sense);
  }

  private boolean has(Part part) {
    return !takenAway.contains(part);
  }

  // For those who watch.

  private static String headerText(int header) {
    if (header <= Heap.IN_USE) {
      return header == 0 ? "free" : "no mark yet";
    }
    return header == headerOf(0) ? "mark 0" : "mark 1";
  }

  private static String mailboxText(int value) {
    StringBuilder text = new StringBuilder(REQUESTS[value & REQUEST]);
    for (int rest = value >> REQUEST_BITS; rest != 0; rest &= rest - 1) {
      text.append(", scan ").append(Narrator.nameOf(Integer.numberOfTrailingZeros(rest) + 1));
    }
    return text.toString();
  }

  public boolean isCollecting() {
    return processors.isBusy(collector);
  }

  public boolean lacksMark(int block) {
    return heap.header(block) == Heap.IN_USE;
  }

  public boolean isMarked(int block) {
    return heap.header(block) == headerOf(machine().memory().get(markSense));
  }

  /** Whether a block is on any thread's list. */
  public boolean isQueued(int block) {
    int queued = 0;
    for (int list : lists) {
      queued |= machine().memory().get(list);
    }
    return (queued >> (heap.blockOf(block) - 1) & 1) != 0;
  }
}
