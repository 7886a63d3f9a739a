package org.gcverify.conformance.harness;

import static org.gcverify.impl.machine.Action.NONE;

import java.util.Random;
import java.util.function.IntSupplier;
import org.gcverify.conformance.judge.Comparison;
import org.gcverify.conformance.judge.RacingJudge;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.multiprocessor.Access;
import org.gcverify.impl.multiprocessor.ConcurrentCollector;
import org.gcverify.impl.multiprocessor.MemoryModel;
import org.gcverify.impl.multiprocessor.MemorySystem;
import org.gcverify.impl.multiprocessor.Processor;
import org.gcverify.impl.multiprocessor.Request;
import org.gcverify.impl.multiprocessor.Task;
import org.gcverify.impl.multiprocessor.Tasks;

/**
 * For Java PathFinder: runs a {@link ConcurrentCollector}'s routines as they are compiled, each
 * thread on a Java thread. There is no lock. A thread yields before each shared access, and JPF
 * decides who goes on. Each store buffer is emptied by a thread of its own.
 */
public final class RacingHarness {
  /** Not lambdas, whose captured values Java PathFinder takes for shared data. */
  private static final class Runner extends Thread {
    private final Cpu cpu;
    private final boolean drains;

    Runner(Cpu cpu, boolean drains) {
      this.cpu = cpu;
      this.drains = drains;
    }

    @Override
    public void run() {
      while (true) {
        if (drains) {
          cpu.drain();
        } else {
          cpu.runAnyRoutine();
        }
      }
    }
  }

  private final MemorySystem system;
  private final Machine machine;
  private final RacingJudge judge;

  private final Random random = new Random(0);
  private final boolean plants;
  private final long plantAt;

  private RacingHarness(Blueprint blueprint) throws ReflectiveOperationException {
    ConcurrentCollector collector = (ConcurrentCollector) blueprint.build();
    this.system = collector.processors().start(collector);
    this.machine = collector.machine();
    // Compiled code hides its locals, so a lost reference shows only once it is stored or used.
    int[] none = {};
    this.judge = new RacingJudge(system, thread -> none);

    this.plants = !blueprint.text(Harness.PLANT).isEmpty();
    this.plantAt = plants ? Long.parseLong(blueprint.text(Harness.PLANT)) : 0;
  }

  /** The arguments are a {@link Blueprint}'s. */
  public static void main(String[] arguments) throws ReflectiveOperationException {
    RacingHarness harness = new RacingHarness(Blueprint.parse(arguments));
    for (int thread = 0; thread < harness.machine.actors().size(); thread++) {
      Cpu cpu = harness.new Cpu(thread);
      new Runner(cpu, false).start();
      if (harness.system.model() != MemoryModel.SC) {
        new Runner(cpu, true).start();
      }
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // To JPF a yield is a choice of any thread.
  private static void letOthersRun() {
    Thread.yield();
  }

  private int anyBelow(int count) {
    return count == 1 ? 0 : random.nextInt(count);
  }

  private void finishStep(int thread, long before) {
    long after = system.fingerprint();
    if (plants && after == plantAt) {
      machine.heap().release(machine.stacks().least(reference -> true));
    }
    if (judge.compare() != Comparison.Finding.SAME || machine.heap().touchedFree()) {
      throw new AssertionError(Harness.FAILURE);
    }
    judge.clearScratch();
    System.out.println(Events.turn(thread, 0));
    System.out.println(Events.edge(Events.departure(before, thread, 0), after));
  }

  private final class Cpu extends Processor {

    // Of the step that is under way.
    private boolean hasActed;
    private long before;
    private int atomicDepth;
    private boolean keepsTurn;

    Cpu(int thread) {
      super(thread);
    }

    void runAnyRoutine() {
      letOthersRun();
      Tasks tasks = system.tasks();
      int index = anyBelow(tasks.count(thread()));
      Task task = tasks.get(thread(), index);
      if (system.control().mayBegin(thread(), task)) {
        tasks.enter(thread(), index);
        task.routine().run(this);
        system.finish(thread(), task);
        finish();
      }
    }

    @Override
    public void atomically(Runnable code) {
      atomicDepth++;
      code.run();
      leaveAtomic();
    }

    @Override
    public int atomically(IntSupplier code) {
      atomicDepth++;
      int result = code.getAsInt();
      leaveAtomic();
      return result;
    }

    private void leaveAtomic() {
      atomicDepth--;
      keepsTurn &= atomicDepth > 0;
    }

    void drain() {
      letOthersRun();
      if (system.choices().chooseForDrain(thread(), 0, MemorySystem.FRESH) != NONE) {
        long start = system.fingerprint();
        system.drain(thread(), 0, MemorySystem.FRESH);
        finishStep(thread(), start);
      }
    }

    @Override
    public int access(Access kind, int address, int value, int second) {
      Request request = new Request(kind, address, value, second);
      boolean isLocal = system.isLocal(thread(), request);
      if (!isLocal && !keepsTurn) {
        awaitTurn(request);
      }
      if (!hasActed && (!isLocal || request.writes())) {
        hasActed = true;
        keepsTurn = atomicDepth > 0;
        before = system.fingerprint();
      }
      return system.perform(
          thread(), request, isLocal ? MemorySystem.FRESH : anyChoice(request), 0);
    }

    @Override
    public void say(String phrase, int first, int second, int third) {}

    private void awaitTurn(Request request) {
      if (hasActed) {
        finish();
        letOthersRun();
      }
      while (system.choices().choose(thread(), request, 0, MemorySystem.FRESH) == NONE) {
        letOthersRun();
      }
    }

    private int anyChoice(Request request) {
      int choices = 0;
      for (int each = choiceAfter(NONE, request); each != NONE; each = choiceAfter(each, request)) {
        choices++;
      }
      int choice = NONE;
      for (int left = anyBelow(choices); left >= 0; left--) {
        choice = choiceAfter(choice, request);
      }
      return choice;
    }

    private int choiceAfter(int choice, Request request) {
      return system.choices().choose(thread(), request, 0, choice + 1);
    }

    private void finish() {
      if (hasActed) {
        finishStep(thread(), before);
        hasActed = false;
        before = 0;
      }
    }
  }
}
