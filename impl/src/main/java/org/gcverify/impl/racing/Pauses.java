package org.gcverify.impl.racing;

import java.util.List;
import org.gcverify.impl.multiprocessor.MemoryModel;
import org.gcverify.impl.multiprocessor.Multiprocessor;
import org.gcverify.impl.multiprocessor.Processor;

/** Stops mutators between two of their operations, so that a collector can read their stacks. */
final class Pauses {
  private static final String[] STATES = {"run", "stop", "parked"};
  private static final int RUNNING = 0;
  private static final int STOP = 1;
  private static final int PARKED = 2;

  private final List<Repair> lacked;
  private final int[] mailboxes;

  Pauses(Multiprocessor processors, List<Repair> lacked) {
    this.lacked = lacked;
    this.mailboxes = new int[processors.machine().bounds().mutators()];
    for (int thread = 0; thread < mailboxes.length; thread++) {
      mailboxes[thread] = processors.signal("mailbox", PARKED);
    }
    processors.show("mailbox", value -> STATES[value]);
    processors.mutatorsRun("Answer", this::park);
    // A whole pause hides when each slot was written, which saves many states.
    if (lacked.contains(Repair.STACK_HANDSHAKE)
        || lacked.contains(Repair.PAUSE_CAS)
        || lacked.contains(Repair.MUTATOR_FENCE)
        || processors.model() == MemoryModel.RELAXED) {
      processors.shareStacks();
    }
  }

  private void park(Processor cpu) {
    int mailbox = mailboxes[cpu.thread()];
    cpu.await(mailbox, value -> value == STOP);
    if (!lacked.contains(Repair.MUTATOR_FENCE)) {
      cpu.fence();
    }
    cpu.store(mailbox, PARKED);
    cpu.await(mailbox, value -> value != PARKED);
  }

  /** Collectors take the mailboxes in one order, so two pauses cannot wait for each other. */
  void stop(Processor cpu, int from, int to) {
    if (lacked.contains(Repair.STACK_HANDSHAKE)) {
      return;
    }
    for (int thread = from; thread < to; thread++) {
      take(cpu, mailboxes[thread]);
    }
    for (int thread = from; thread < to; thread++) {
      cpu.await(mailboxes[thread], value -> value == PARKED);
    }
  }

  private void take(Processor cpu, int mailbox) {
    if (lacked.contains(Repair.PAUSE_CAS)) {
      cpu.await(mailbox, value -> value == RUNNING);
      cpu.store(mailbox, STOP);
      return;
    }
    boolean isTaken;
    do {
      isTaken = cpu.compareAndSwap(mailbox, RUNNING, STOP);
    } while (!isTaken);
  }

  void resume(Processor cpu, int from, int to) {
    if (lacked.contains(Repair.STACK_HANDSHAKE)) {
      return;
    }
    if (!lacked.contains(Repair.COLLECTOR_FENCE)) {
      cpu.fence();
    }
    for (int thread = from; thread < to; thread++) {
      cpu.store(mailboxes[thread], RUNNING);
    }
  }
}
