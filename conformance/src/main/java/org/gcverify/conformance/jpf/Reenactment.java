package org.gcverify.conformance.jpf;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Trace;
import org.gcverify.common.tla.State;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.judge.Thrown;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.machine.Narrator;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.threads.Supervisor;
import org.gcverify.impl.threads.Uniprocessor;
import org.jspecify.annotations.Nullable;

/**
 * Runs a path that Java PathFinder found on this JVM's threads, a critical section at a time, and
 * puts it into words.
 */
final class Reenactment implements Supervisor {
  /**
   * A point of the path, after so many moves, at which no step is under way and nothing has failed.
   */
  record Rest(int moves, IntList words) {
    int[] image() {
      return words.toIntArray();
    }
  }

  private final List<Move> path;
  private final List<Rest> rests = new ArrayList<>();
  private final BitSet underWay = new BitSet();
  private final BitSet preempted = new BitSet();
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

  private boolean wasPreempted;
  private @Nullable Property violated;
  private String explanation = "";

  Reenactment(Design design, List<Move> path) {
    this.path = path;
    this.subject = new Subject(design, JpfCheck.HARMS);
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
      follow();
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
    } catch (RuntimeException | Error thrown) {
      explanation = "The step " + Thrown.describe(thrown) + ".";
      done.release();
    }
  }

  private void follow() {
    for (int index = 0; index < path.size() && explanation.isEmpty(); index++) {
      if (underWay.isEmpty()) {
        rests.add(new Rest(index, IntList.of(subject.image())));
      }
      Move move = path.get(index);
      int thread = move.thread();
      choice = move.choice();
      do {
        turns.get(thread).release();
        done.acquireUninterruptibly();
      } while (move.isWhole() && isInBarrier(thread));
      boolean goesOn = index + 1 < path.size() && path.get(index + 1).thread() == thread;
      if (isInBarrier(thread) ? !goesOn : !words.isEmpty() || !explanation.isEmpty()) {
        addRow(thread);
      }
    }
  }

  private boolean isInBarrier(int thread) {
    return underWay.get(thread) && explanation.isEmpty();
  }

  private void addRow(int thread) {
    if (isInBarrier(thread)) {
      words.add("is preempted in the barrier");
      preempted.set(thread);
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
    underWay.set(thread);
    preempted.clear(thread);
  }

  @Override
  public void writing(int thread, int address) {
    Heap heap = machine.heap();
    boolean isHeader =
        address >= heap.firstBlock()
            && address < heap.globals()
            && heap.addressOf(heap.blockOf(address)) == address;
    if (preempted.get(thread) && words.isEmpty()) {
      words.add(
          "writes back "
              + (isHeader
                  ? "the header of " + Narrator.nameOf(heap.blockOf(address))
                  : "a word of a side table"));
    }
  }

  @Override
  public void storing(int thread) {
    if (preempted.get(thread)) {
      words.add("completes the store");
    }
  }

  @Override
  public void finished(int thread) {
    underWay.clear(thread);
    violated = subject.judge().violation();
    if (violated != null) {
      explanation = subject.judge().explain(violated);
    }
  }

  List<Move> path() {
    return path;
  }

  List<Rest> rests() {
    return rests;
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
