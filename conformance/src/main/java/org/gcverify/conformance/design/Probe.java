package org.gcverify.conformance.design;

import java.util.Optional;
import org.gcverify.conformance.symmetry.Renaming;
import org.gcverify.conformance.tla.State;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.machine.Machine;

/** One Java collector, seen in the terms of its spec. */
public interface Probe {
  Collector collector();

  default Machine machine() {
    return collector().machine();
  }

  /**
   * False for a model of something else than a heap. It has no collector, and no mutators are
   * added.
   */
  default boolean hasHeap() {
    return true;
  }

  /** The value of every variable of the spec. */
  State state();

  /** Whether one of the collector's own invariants holds now. */
  boolean satisfies(Property invariant);

  /** Whether a step of an action has just brought about one of the collector's own situations. */
  default boolean shows(Situation situation, String action) {
    return false;
  }

  /** A bit for each collector thread that is within a cycle. */
  long cyclesUnderWay();

  /**
   * A bit for each thing that a liveness property says must end. A fair loop in which one bit never
   * clears refutes the property.
   */
  default long pending(Property liveness) {
    if (liveness.equals(Property.CYCLE_TERMINATES)) {
      return cyclesUnderWay();
    }
    return new HeapGraph(collector()).garbage();
  }

  /** The name of the part of the heap that a block is in; empty if the heap has no parts. */
  default String regionOf(int address) {
    return "";
  }

  /** Whether a region is being marked. Never, for a collector that shows no colours. */
  default boolean isMarking(String region) {
    return false;
  }

  /** For the collector of the block's own region. */
  default Colour colourOf(int address) {
    return Colour.WHITE;
  }

  /** Whether a collector thread must get turns even if it can run only now and then. */
  default boolean isStronglyFair(Actor collector) {
    return false;
  }

  /** Only for a collector that treats all blocks alike, but for the order of a sweep or a scan. */
  default Optional<Renaming> renaming() {
    return Optional.empty();
  }

  /** Starts to watch this collector, if it has scenarios. Call it before any state is saved. */
  default Optional<Watch> watch() {
    return Optional.empty();
  }
}
