package org.gcverify.conformance.design;

import static java.util.Objects.requireNonNull;

import java.util.stream.IntStream;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.result.Property;
import org.gcverify.impl.sketch.HeapState;
import org.gcverify.impl.sketch.SketchCollector;

/** Looks into a sketch, for gcverify and for the sketch's own invariants. */
final class SketchProbe extends Probe implements HeapState {
  private final SketchCollector sketch;

  SketchProbe(SketchCollector sketch) {
    super(sketch);
    this.sketch = sketch;
  }

  @Override
  public boolean satisfies(Property invariant) {
    try {
      return requireNonNull(sketch.outline().tests.get(invariant.name())).test(this);
    } catch (RuntimeException | AssertionError thrown) {
      throw new BadInput(Place.NOWHERE, "the invariant " + invariant.name() + " throws " + thrown);
    }
  }

  @Override
  public long cyclesUnderWay() {
    long cycles = 0;
    for (int thread : sketch.outline().collectors) {
      cycles |= isBusy(thread) ? 1L << thread : 0;
    }
    return cycles;
  }

  @Override
  public int value(int address) {
    return machine().memory().get(address);
  }

  @Override
  public IntStream objects() {
    return addressesOf(graph.where(machine().heap()::isInUse));
  }

  @Override
  public IntStream reachable() {
    return addressesOf(reachableWithin(-1L));
  }

  @Override
  public IntStream children(int object) {
    return addressesOf(graph.children(object));
  }

  @Override
  public IntStream stackOf(int thread) {
    return addressesOf(graph.held(thread));
  }

  @Override
  public boolean isBusy(int thread) {
    return sketch.processors().isBusy(thread);
  }

  private IntStream addressesOf(long blocks) {
    return IntStream.range(1, graph.globals())
        .filter(block -> (blocks >> block & 1) != 0)
        .map(machine().heap()::addressOf);
  }
}
