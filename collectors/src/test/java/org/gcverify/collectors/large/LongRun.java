package org.gcverify.collectors.large;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gcverify.impl.memory.Memory.NULL;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.gcverify.conformance.judge.Comparison;
import org.gcverify.conformance.judge.ShadowGraph;
import org.gcverify.conformance.judge.ShadowJudge;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Bounds;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.memory.HeapView;
import org.gcverify.impl.mutator.Mutator;

/** A collector on a large heap, watched by the shadow graph. */
public final class LongRun {
  private final Collector collector;
  private final List<Mutator> mutators;
  private final List<Actor> collectors;
  private final ShadowJudge judge;

  public LongRun(Collector collector) {
    this.collector = collector;
    ShadowGraph shadow = ShadowGraph.forLongRun(bounds());
    this.mutators = Mutator.attach(collector, shadow);
    this.judge = new ShadowJudge(shadow, collector);
    this.collectors =
        collector.machine().actors().stream()
            .filter(actor -> actor.role() == Actor.Role.COLLECTOR)
            .toList();
  }

  public Bounds bounds() {
    return collector.machine().bounds();
  }

  /** A thread for one operation. If it is paused, the collectors run until it is not. */
  public Mutator mutator(int thread) {
    while (!collector.machine().actors().get(thread).mayRun()) {
      collectors.forEach(Actor::advance);
    }
    return mutators.get(thread);
  }

  /**
   * Takes the first free block past some block, or else the first of all. False if none is free.
   */
  public boolean allocate(Mutator mutator, int slot, int nearBlock) {
    int shape = nearBlock % collector.shapes();
    int block =
        collector.nextFreeBlockFor(
            shape, collector.view().addressOf(1 + nearBlock % bounds().objects()));
    block = block == NULL ? collector.nextFreeBlockFor(shape, 1) : block;
    if (block != NULL) {
      mutator.allocate(slot, block, shape);
    }
    return block != NULL;
  }

  public void collect(int which, int steps) {
    for (int step = 0; step < steps; step++) {
      collectors.get(which % collectors.size()).advance();
    }
  }

  public void judge() {
    if (judge.compare() != Comparison.Finding.SAME) {
      throw new AssertionError(StringUtils.abbreviate(judge.explain(), 200));
    }
    assertThat(collector.view().touchedFree()).as("a free block was touched").isFalse();
  }

  /** Lets the collectors run alone for at least so many cycles. Only live objects may remain. */
  public void assertAllGarbageIsFreedWithin(int cycles) {
    int stepsInACycle = (2 * bounds().fields() + 5) * (bounds().objects() + bounds().globals());
    for (int step = 0; step < cycles * stepsInACycle; step++) {
      collectors.forEach(Actor::advance);
    }
    // Within a cycle a moving collector has two copies of some objects.
    for (int step = 0; step < stepsInACycle && !holdsOnlyLiveObjects(); step++) {
      collectors.forEach(Actor::advance);
    }
    assertThat(holdsOnlyLiveObjects()).as("only live objects remain").isTrue();
  }

  private boolean holdsOnlyLiveObjects() {
    judge();
    HeapView heap = collector.view();
    return collector.isObservable()
        && judge.reached()
            == IntStream.rangeClosed(1, bounds().objects())
                .map(heap::addressOf)
                .filter(heap::isInUse)
                .count();
  }

  /** The objects that the program could reach when it was last judged. */
  public int live() {
    return judge.reached();
  }
}
