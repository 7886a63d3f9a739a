package org.gcverify.impl.multiprocessor;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.List;
import org.gcverify.impl.machine.Bounds;
import org.gcverify.impl.machine.Stacks;
import org.gcverify.impl.memory.Heap;

/** The operations of one mutator, with every possible argument (specs/shared/RacingMutator.tla). */
final class Program {
  /** As a holder, the global roots; as a source, null. */
  private static final int NO_SLOT = -1;

  private final ConcurrentCollector collector;
  private final Bounds bounds;
  private final Heap heap;
  private final Stacks stacks;
  private final int thread;

  Program(ConcurrentCollector collector, int thread) {
    this.collector = collector;
    this.bounds = collector.machine().bounds();
    this.heap = collector.machine().heap();
    this.stacks = collector.machine().stacks();
    this.thread = thread;
  }

  void addOperationsTo(List<Task> tasks) {
    for (int each = 0; each < bounds.slots(); each++) {
      int target = each;
      tasks.add(task("Allocate", cpu -> allocate(cpu, target), target));
      tasks.add(task("Drop", cpu -> drop(cpu, target), target));
      for (int other = 0; other < bounds.slots(); other++) {
        int source = other;
        if (source != target) {
          tasks.add(task("Copy", cpu -> copy(cpu, target, source), target, source));
        }
      }
    }
    for (int holder = NO_SLOT; holder < bounds.slots(); holder++) {
      for (int field = 0;
          field < (holder == NO_SLOT ? bounds.globals() : bounds.fields());
          field++) {
        addAccessesTo(tasks, holder, field);
      }
    }
  }

  private void addAccessesTo(List<Task> tasks, int holder, int field) {
    for (int each = NO_SLOT; each < bounds.slots(); each++) {
      int slot = each;
      tasks.add(task("Store", cpu -> store(cpu, holder, field, slot), holder, field, slot));
      if (slot != NO_SLOT) {
        tasks.add(task("Load", cpu -> load(cpu, slot, holder, field), slot, holder, field));
      }
    }
  }

  private Task task(String name, Routine routine, int... arguments) {
    for (int index = 0; index < arguments.length; index++) {
      arguments[index]++;
    }
    return new Task(thread, name, false, routine, arguments);
  }

  private void allocate(Processor cpu, int target) {
    int object = cpu.access(Access.CLAIM, 0, 0, 0);
    collector.initialise(cpu, object);
    put(cpu, target, object);
  }

  private void drop(Processor cpu, int target) {
    if (get(cpu, target) != NULL) {
      put(cpu, target, NULL);
    }
  }

  private void copy(Processor cpu, int target, int source) {
    int value = get(cpu, source);
    if (value != NULL) {
      put(cpu, target, value);
    }
  }

  private void load(Processor cpu, int target, int holder, int field) {
    int object = holder == NO_SLOT ? heap.globals() : get(cpu, holder);
    if (object != NULL) {
      int value = cpu.access(Access.LOAD, heap.placeOf(object, field), 0, Processor.BY_PROGRAM);
      collector.afterLoad(cpu, value);
      put(cpu, target, value);
    }
  }

  private void store(Processor cpu, int holder, int field, int source) {
    int object = holder == NO_SLOT ? heap.globals() : get(cpu, holder);
    int value = source == NO_SLOT ? NULL : get(cpu, source);
    if (object != NULL && (source == NO_SLOT || value != NULL)) {
      cpu.say("begins to store {object} into {field}", value, object, field);
      collector.beforeStore(cpu, object, field, value);
      cpu.access(Access.STORE, heap.placeOf(object, field), value, Processor.BY_PROGRAM);
      collector.afterStore(cpu, object, field, value);
    }
  }

  private int get(Processor cpu, int slot) {
    return cpu.load(stacks.placeOf(thread, slot));
  }

  private void put(Processor cpu, int slot, int value) {
    cpu.access(Access.STORE, stacks.placeOf(thread, slot), value, Processor.BY_PROGRAM);
  }
}
