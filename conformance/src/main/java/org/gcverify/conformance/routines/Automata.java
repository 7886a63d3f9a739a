package org.gcverify.conformance.routines;

import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import org.gcverify.impl.multiprocessor.ConcurrentCollector;
import org.gcverify.impl.multiprocessor.MemorySystem;

/**
 * The automata of one collector's designs. Each lives as long as any instance whose states refer to
 * it.
 */
public final class Automata {
  private final Map<Object, WeakReference<Automaton>> ofDesign = new HashMap<>();

  /**
   * Starts a collector that has just been built for a design, and gives its threads their steps.
   */
  public synchronized Threads split(ConcurrentCollector collector, Object design) {
    MemorySystem system = collector.processors().start(collector);
    WeakReference<Automaton> kept = ofDesign.get(design);
    Automaton automaton = kept == null ? null : kept.get();
    if (automaton == null) {
      automaton = new Automaton(system);
      ofDesign.put(design, new WeakReference<>(automaton));
    }
    return new Threads(system, automaton);
  }
}
