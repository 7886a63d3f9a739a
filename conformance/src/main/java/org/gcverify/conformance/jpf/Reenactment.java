package org.gcverify.conformance.jpf;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.harness.Events;
import org.gcverify.conformance.judge.Names;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.result.Trace;
import org.gcverify.conformance.tla.State;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.threads.Supervisor;
import org.gcverify.impl.threads.Uniprocessor;
import org.jspecify.annotations.Nullable;

/**
 * Runs a path that Java PathFinder found on this JVM's threads, a critical section at a time, and
 * puts it into words.
 */
final class Reenactment implements Supervisor {
  private final Subject subject;
  private final Machine machine;
  private final Uniprocessor processor;
  private final State initial;
  private final List<Semaphore> turns = new ArrayList<>();
  private final Semaphore done = new Semaphore(0);
  private final List<Trace.Step> rows = new ArrayList<>();
  private final List<String> words = new ArrayList<>();
  private final ThreadLocal<Integer> self = ThreadLocal.withInitial(() -> 0);
  private final String[] openAction;
  private int choice;
  private boolean stepIsOver = true;
  private boolean wasPreempted;
  private @Nullable Property violated;
  private String explanation = "";

  Reenactment(Design design, List<Property> harms, LongList path) {
    this.subject = new Subject(design, harms);
    this.machine = subject.probe().machine();
    this.initial = subject.probe().state();
    this.openAction = new String[machine.actors().size()];
    this.processor = new Uniprocessor(machine, Safeguard.ATOMIC_BARRIER.isPresentIn(design), this);
    subject.narrateTo(words::add);
    List<Thread> threads = new ArrayList<>();
    for (int thread = 0; thread < openAction.length; thread++) {
      threads.add(start(thread));
    }
    try {
      follow(path);
    } finally {
      threads.forEach(Thread::interrupt);
    }
  }

  private Thread start(int number) {
    turns.add(new Semaphore(0));
    Thread thread = new Thread(() -> run(number));
    thread.setDaemon(true);
    thread.start();
    done.acquireUninterruptibly();
    return thread;
  }

  private void run(int thread) {
    self.set(thread);
    try {
      while (true) {
        processor.step(thread, false);
      }
    } catch (InterruptedException | CancellationException over) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException thrown) {
      explanation = "The step throws " + thrown + ".";
      done.release();
    }
  }

  private void follow(LongList path) {
    for (int index = 0; index < path.size() && explanation.isEmpty(); index++) {
      int thread = Events.thread(path.getLong(index));
      choice = Events.choice(path.getLong(index));
      stepIsOver = false;
      turns.get(thread).release();
      done.acquireUninterruptibly();
      boolean goesOn = index + 1 < path.size() && Events.thread(path.getLong(index + 1)) == thread;
      if (stepIsOver || !goesOn || !explanation.isEmpty()) {
        addRow(thread);
      }
    }
  }

  private void addRow(int thread) {
    if (!stepIsOver && explanation.isEmpty()) {
      words.add(words.isEmpty() ? "is preempted in the write barrier" : "is preempted");
      wasPreempted = true;
    }
    synchronized (processor) {
      rows.add(
          new Trace.Step(
              subject.threadNames().get(thread),
              openAction[thread],
              String.join("; ", words),
              subject.probe().state()));
    }
    words.clear();
  }

  @Override
  public void approach() {
    done.release();
    try {
      turns.get(self.get()).acquire();
    } catch (InterruptedException over) {
      throw (CancellationException) new CancellationException().initCause(over);
    }
  }

  @Override
  public int choose(int thread, int count) {
    return choice;
  }

  @Override
  public void beginning(int thread, Action action) {
    openAction[thread] = action.name();
  }

  @Override
  public void accessing(int thread, int address, boolean writes) {
    Heap heap = machine.heap();
    if (address >= heap.firstBlock()
        && address < heap.globals()
        && heap.addressOf(heap.blockOf(address)) == address) {
      String phrase =
          (writes ? "writes back" : "reads")
              + " the header of "
              + Names.block(heap.blockOf(address));
      if (!words.contains(phrase)) {
        words.add(phrase);
      }
    }
  }

  @Override
  public void storing(int thread) {
    words.add("completes the store");
  }

  @Override
  public void finished(int thread) {
    stepIsOver = true;
    violated = subject.judge().violation();
    if (violated != null) {
      explanation = subject.judge().explain(violated);
    }
  }

  Trace trace() {
    return new Trace(subject.threadNames(), initial, List.copyOf(rows), Trace.FINITE);
  }

  Optional<Property> violated() {
    return Optional.ofNullable(violated);
  }

  /** What is wrong at the end; empty if nothing is. */
  String explanation() {
    return explanation;
  }

  boolean wasPreempted() {
    return wasPreempted;
  }
}
