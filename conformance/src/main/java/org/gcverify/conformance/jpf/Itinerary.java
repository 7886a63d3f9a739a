package org.gcverify.conformance.jpf;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.gcverify.common.result.Limits;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.explore.StateSpace;
import org.gcverify.conformance.harness.Events;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.impl.machine.Machine;

/**
 * Every step that a design's Java can take, as the harness would report it. A whole search reports
 * them all.
 */
final class Itinerary {
  /** Far more than Java PathFinder covers in a day. */
  static final int MOST_STATES = 5_000_000;

  private final Long2ObjectMap<String> actionOfEdge = new Long2ObjectOpenHashMap<>();
  private final Set<String> neverTaken;
  private OptionalLong afterACycle = OptionalLong.empty();

  private Itinerary(Subject subject) {
    this.neverTaken = subject.actionNames();
  }

  /** Empty if there are too many states, or time runs out. */
  static Optional<Itinerary> of(Design design, Limits limits) {
    StateSpace space = new StateSpace(new Subject(design, List.of()));
    Itinerary itinerary = new Itinerary(space.subject());
    for (int state = 0; state < space.store().size(); state++) {
      if (limits.expired() || space.store().size() > MOST_STATES) {
        return Optional.empty();
      }
      itinerary.addStepsFrom(state, space);
    }
    return Optional.of(itinerary);
  }

  private void addStepsFrom(int state, StateSpace space) {
    Probe probe = space.subject().probe();
    Machine machine = probe.machine();
    space.enter(state);
    long before = fingerprint(probe);
    long underWay = probe.cyclesUnderWay();
    int[] choices = new int[machine.actors().size()];
    space.forEachStep(
        (action, operand) -> {
          int thread = machine.actors().indexOf(action.actor());
          long after = fingerprint(probe);
          // Racing threads have no list of steps to choose from.
          int choice = probe.threads().isPresent() ? 0 : choices[thread]++;
          actionOfEdge.put(
              Events.edge(Events.departure(before, thread, choice), after), action.name());
          neverTaken.remove(action.name());
          boolean endsACycle = (underWay & ~probe.cyclesUnderWay()) != 0;
          if (afterACycle.isEmpty() && endsACycle && machine.stacks().anyMatch(reference -> true)) {
            afterACycle = OptionalLong.of(after);
          }
          space.store().add(space.packCurrent(), 0, state);
        });
  }

  private static long fingerprint(Probe probe) {
    return probe
        .threads()
        .map(threads -> threads.system().fingerprint())
        .orElseGet(probe.machine().memory()::fingerprint);
  }

  int size() {
    return actionOfEdge.size();
  }

  /** The action of each step that a search left out. */
  List<String> missedBy(LongSet reported) {
    return actionOfEdge.long2ObjectEntrySet().stream()
        .filter(edge -> !reported.contains(edge.getLongKey()))
        .map(Map.Entry::getValue)
        .toList();
  }

  List<String> neverTaken() {
    return List.copyOf(neverTaken);
  }

  /**
   * The fingerprint of the first state in which a cycle has just ended and a stack holds an object.
   */
  OptionalLong afterACycle() {
    return afterACycle;
  }
}
