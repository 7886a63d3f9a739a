package org.gcverify.conformance.explore;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Ticker;
import org.gcverify.common.result.Trace;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Watch;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.impl.machine.Action;
import org.jspecify.annotations.Nullable;

/**
 * A shortest run for each scenario of a {@link Watch} that can occur.
 *
 * @param isComplete whether the scenarios without a run were shown never to occur
 */
public record Witnesses(String caption, List<Witness> all, boolean isComplete) {
  /** A scenario, with a shortest run if one was found. */
  public record Witness(Watch.Scenario scenario, @Nullable Trace run) {}

  /** A step from a stored state. */
  private record Sighting(int state, Action action, int operand) {}

  public static boolean existFor(Design design) {
    return design.collector().instantiate(design).watch().isPresent();
  }

  /** Searches breadth first until each scenario has occurred. It does not go on past any harm. */
  public static Witnesses search(Design design, Limits limits) {
    List<Property> harms =
        design.claims().stream().filter(each -> each.kind() == Property.Kind.HARM).toList();
    Subject subject = new Subject(design, harms);
    Watch watch = subject.probe().watch().orElseThrow();
    StateSpace space = new StateSpace(subject);
    Map<Integer, Sighting> sightings = new TreeMap<>();
    Ticker ticker = new Ticker(limits);
    int next = 0;
    for (; next < space.store().size() && sightings.size() < watch.scenarios().size(); next++) {
      if (next % 1024 == 0) {
        if (limits.expired()) {
          break;
        }
        ticker.tick("witnesses: %,d states, %d found", space.store().size(), sightings.size());
      }
      expand(space, next, watch, sightings);
    }
    Map<Watch.Scenario, Trace> runs = new LinkedHashMap<>();
    sightings.forEach(
        (index, at) ->
            runs.put(
                watch.scenarios().get(index),
                space.traceTo(at.state()).then(subject.narrate(at.action(), at.operand()))));
    boolean isComplete = next == space.store().size() || runs.size() == watch.scenarios().size();
    return new Witnesses(
        watch.caption(),
        watch.scenarios().stream().map(each -> new Witness(each, runs.get(each))).toList(),
        isComplete);
  }

  public List<Watch.Scenario> scenarios() {
    return all.stream().map(Witness::scenario).toList();
  }

  public Map<Watch.Scenario, Trace> runs() {
    Map<Watch.Scenario, Trace> runs = new LinkedHashMap<>();
    all.forEach(each -> runs.compute(each.scenario(), (unused, absent) -> each.run()));
    return runs;
  }

  private static void expand(
      StateSpace space, int state, Watch watch, Map<Integer, Sighting> sightings) {
    space.enter(state);
    if (space.subject().judge().violation() != null) {
      return;
    }
    space.forEachStep(
        (action, operand) -> {
          if (!watch.seen().isEmpty()) {
            watch.seen().stream()
                .forEach(
                    index -> sightings.putIfAbsent(index, new Sighting(state, action, operand)));
            watch.seen().clear();
          }
          long[] successor = space.packIfChanged();
          if (successor != null) {
            space.store().add(successor, 0, state);
          }
        });
  }
}
