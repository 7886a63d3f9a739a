package org.gcverify.collectors.hierarchical;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.gcverify.common.result.Colour;
import org.gcverify.common.result.Property;
import org.gcverify.common.tla.Value;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Situation;
import org.gcverify.conformance.design.Watch;
import org.gcverify.impl.hierarchical.CrossSet;
import org.gcverify.impl.hierarchical.HeapletCollector;
import org.gcverify.impl.hierarchical.Hierarchy;
import org.gcverify.impl.hierarchical.Monitors;
import org.gcverify.impl.hierarchical.Scheduler;
import org.gcverify.impl.hierarchical.Timing;
import org.gcverify.impl.hierarchical.Tracer;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.memory.HeapView;
import org.gcverify.impl.tracing.Phase;

/** A {@link Hierarchy} in the terms of Hierarchical.tla. */
final class HierarchicalProbe extends Probe {
  private final Hierarchy hierarchy;
  private final List<Timing> timings;
  private final List<Tracer> running;
  private final HeapView heap;

  private final HeapletInvariants invariants;

  /** The timings are those of the collectors that run. */
  HierarchicalProbe(Hierarchy hierarchy, List<Timing> timings) {
    super(hierarchy);
    this.hierarchy = hierarchy;
    this.timings = timings;
    this.running = List.copyOf(hierarchy.tracers().subList(0, timings.size()));
    this.heap = hierarchy.view();

    this.invariants = new HeapletInvariants(hierarchy, running);
  }

  @Override
  protected void describe(Map<String, Value> state) {
    state.put("phase", ofEach(tracer -> Value.of(tracer.phase())));
    state.put("marked", ofEach(tracer -> graph.blocks(tracer::isMarked)));
    state.put("grey", ofEach(tracer -> graph.nodes(tracer.grey()::contains)));
    state.put("scanning", ofEach(tracer -> graph.reference(tracer.cursor().object())));
    state.put("nextField", ofEach(tracer -> graph.nextField(tracer.cursor())));
    state.put("crossAt", ofEach(tracer -> Value.of(tracer.crossAt())));
    state.put("walkAt", pointerOfEachHeaplet(HeapletCollector::walkAt));
    state.put("sweepAt", pointerOfEachHeaplet(HeapletCollector::sweepAt));
    state.put("retired", graph.blocks(hierarchy::isRetired));
    state.put(
        "hold",
        Value.sequence(
            graph.globals() - 1,
            block -> Value.of(hierarchy.pages().holdsFrom(heap.addressOf(block)))));

    CrossSet crossSet = hierarchy.crossSet();
    Monitors monitors = crossSet.monitors();
    state.put(
        "crossSlot",
        Value.sequence(crossSet.slots(), slot -> graph.reference(crossSet.entryAt(slot))));
    state.put(
        "freeSlots",
        Value.sequence(crossSet.freeCount(), depth -> Value.of(crossSet.freeSlot(depth - 1))));
    state.put(
        "overflow",
        Value.subset(graph.globals(), node -> crossSet.entryAt(crossSet.slots() + node) != NULL));
    state.put("crossBit", graph.nodes(crossSet::hasBit));
    state.put(
        "monitor",
        Value.sequence(graph.globals(), node -> Value.of(monitors.status(heap.addressOf(node)))));
    state.put(
        "token",
        Value.sequence(graph.globals(), node -> Value.of(monitors.token(heap.addressOf(node)))));
  }

  @Override
  public boolean satisfies(Property invariant) {
    return invariants.holds(invariant);
  }

  @Override
  public boolean shows(Situation situation, String action) {
    for (long rest = cyclesUnderWay() == 0 ? 0 : graph.reachable() | graph.only(heap.globals());
        rest != 0;
        rest &= rest - 1) {
      int source = graph.first(rest);
      for (long targets = graph.children(source); targets != 0; targets &= targets - 1) {
        if (HeapletSituations.isShownBy(situation, hierarchy, source, graph.first(targets))) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public String regionOf(int address) {
    return hierarchy.heapletOf(address).name();
  }

  @Override
  public boolean isMarking(String region) {
    return hierarchy.heaplets().stream()
        .anyMatch(each -> each.name().equals(region) && each.phase() == Phase.MARKING);
  }

  @Override
  public Colour colourOf(int address) {
    Tracer own = hierarchy.heapletOf(address);
    return Colour.of(
        own.isMarked(address), own.grey().contains(address) || own.cursor().object() == address);
  }

  @Override
  public long cyclesUnderWay() {
    long underWay = 0;
    for (int index = 0; index < running.size(); index++) {
      underWay |= running.get(index).phase() == Phase.IDLE ? 0 : 1L << index;
    }
    return underWay;
  }

  @Override
  protected long awaited(Property liveness) {
    return invariants.acyclicGarbage();
  }

  @Override
  public boolean isStronglyFair(Actor collector) {
    Scheduler scheduler = new Scheduler(timings);
    return IntStream.range(0, running.size())
        .anyMatch(
            index ->
                running.get(index).actor().equals(collector)
                    && !scheduler.preemptorsOf(timings.get(index)).isEmpty());
  }

  @Override
  public Optional<Watch> watch() {
    InterferenceWatch watch = new InterferenceWatch(hierarchy, running);
    hierarchy.reportTo(watch);
    return Optional.of(watch);
  }

  private Value ofEach(Function<Tracer, Value> part) {
    return Value.sequence(hierarchy.tracers(), part);
  }

  private Value pointerOfEachHeaplet(ToIntFunction<HeapletCollector> pointer) {
    return ofEach(
        tracer ->
            graph.reference(
                tracer instanceof HeapletCollector heaplet ? pointer.applyAsInt(heaplet) : NULL));
  }
}
