package org.gcverify.conformance.harness;

import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.function.LongConsumer;
import org.gcverify.conformance.judge.Comparison;
import org.gcverify.conformance.judge.ShadowGraph;
import org.gcverify.conformance.judge.ShadowJudge;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.mutator.Mutator;
import org.gcverify.impl.threads.Supervisor;
import org.gcverify.impl.threads.Uniprocessor;

/**
 * Drives any collector on real threads, with the most general mutators, and judges it by the shadow
 * graph after each step.
 */
public final class Harness implements Supervisor {
  /** A key of the blueprint: the fingerprint of a state in which a live object is to be freed. */
  public static final String PLANT = "plant";

  /** Begins the message of the error that the judge throws. */
  public static final String FAILURE = "the judge objects";

  /** Not a lambda, whose captured values Java PathFinder takes for shared data. */
  private static final class Runner extends Thread {
    private final Harness harness;
    private final int thread;

    Runner(Harness harness, int thread) {
      this.harness = harness;
      this.thread = thread;
    }

    @Override
    public void run() {
      harness.runForEver(thread);
    }
  }

  private final Machine machine;
  private final ShadowGraph shadow;
  private final ShadowJudge judge;
  private final Uniprocessor processor;
  private final IntBinaryOperator chooser;
  private final LongConsumer log;
  private final boolean plants;
  private final long plantAt;
  private final long[] departures;

  /**
   * A harness whose threads have not started.
   *
   * @param chooser given a thread and how many steps it can take, the one that it takes
   * @param log hears the {@link Events}
   */
  public Harness(Blueprint blueprint, IntBinaryOperator chooser, LongConsumer log)
      throws ReflectiveOperationException {
    Collector collector = blueprint.build();
    this.machine = collector.machine();
    this.shadow = ShadowGraph.forSearch(machine.bounds());
    this.judge = new ShadowJudge(shadow, collector);
    this.chooser = chooser;
    this.log = log;
    this.plants = !blueprint.text(PLANT).isEmpty();
    this.plantAt = plants ? Long.parseLong(blueprint.text(PLANT)) : 0;
    this.departures = new long[machine.actors().size()];
    Mutator.attach(collector, shadow);
    this.processor = new Uniprocessor(machine, blueprint.isOn("atomic-barrier"), this);
  }

  /**
   * The arguments are a {@link Blueprint}'s. Java PathFinder tries every value of {@code nextInt}.
   */
  public static void main(String[] arguments) throws ReflectiveOperationException {
    Random random = new Random(0);
    Harness harness =
        new Harness(
            Blueprint.parse(arguments),
            (thread, count) -> count == 1 ? 0 : random.nextInt(count),
            event -> System.out.println(event));
    // No step is taken until all threads exist.
    synchronized (harness.processor) {
      for (int thread = 1; thread < harness.threads(); thread++) {
        if (harness.processor.isUsed(thread)) {
          new Runner(harness, thread).start();
        }
      }
    }
    harness.runForEver(0);
  }

  public int threads() {
    return departures.length;
  }

  /** Takes a step of a thread, if it has one. */
  public void tryStep(int thread) throws InterruptedException {
    processor.step(thread, false);
  }

  private void runForEver(int thread) {
    try {
      while (true) {
        processor.step(thread, true);
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public int choose(int thread, int count) {
    long before = machine.memory().fingerprint();
    int choice = chooser.applyAsInt(thread, count);
    departures[thread] = Events.departure(before, thread, choice);
    log.accept(Events.turn(thread, choice));
    return choice;
  }

  @Override
  public void writing(int thread, int address) {
    log.accept(Events.section(thread));
  }

  @Override
  public void storing(int thread) {
    log.accept(Events.section(thread));
  }

  @Override
  public void finished(int thread) {
    long after = machine.memory().fingerprint();
    if (plants && after == plantAt) {
      machine.heap().release(machine.stacks().least(reference -> true));
    }
    if (judge.compare() != Comparison.Finding.SAME || machine.heap().touchedFree()) {
      throw new AssertionError(FAILURE);
    }
    judge.clearScratch();
    shadow.clearScratch();
    log.accept(Events.edge(departures[thread], after));
    departures[thread] = 0;
  }
}
