package org.gcverify.conformance.explore;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Ticker;
import org.gcverify.common.result.Trace;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Watch;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.explorer.BreadthFirst;
import org.gcverify.explorer.Counterexample;
import org.gcverify.explorer.CutOff;
import org.gcverify.explorer.Findings;
import org.gcverify.explorer.StateStore;
import org.gcverify.impl.machine.Action;
import org.jspecify.annotations.Nullable;

/**
 * A run for each scenario of a {@link Watch} that can occur.
 *
 * @param isComplete whether the scenarios without a run were shown never to occur
 */
public record Witnesses(String caption, List<Witness> all, boolean isComplete) {
  /** A scenario, with a run if one was found. */
  public record Witness(Watch.Scenario scenario, @Nullable Trace run, boolean isShortest) {}

  /** A step from a state. */
  private record Sighting(LongList state, Action action, int operand) {}

  public static boolean existFor(Design design) {
    return design.collector().instantiate(design).watch().isPresent();
  }

  /** It does not go on past any harm. */
  public static Witnesses search(Design design, Limits limits) {
    return search(
        design, Explorer.suitsSymbolic(design) ? Explorer.FEW_STATES : Integer.MAX_VALUE, limits);
  }

  /** It goes breadth first through so many states, and looks for the rest symbolically. */
  public static Witnesses search(Design design, int mostExplicit, Limits limits) {
    List<Property> harms =
        design.claims().stream().filter(each -> each.kind() == Property.Kind.HARM).toList();
    Subject subject = new Subject(design, harms);
    Watch watch = subject.probe().watch().orElseThrow();
    Lookout lookout = new Lookout(subject, watch);
    BreadthFirst search = new BreadthFirst(mostExplicit, new Ticker(limits));
    Findings found = lookout.by(search, limits);
    StateStore states = search.states();
    Map<Integer, Trace> runs = new TreeMap<>();
    lookout.sightings.forEach(
        (index, at) ->
            runs.put(
                index,
                lookout
                    .narrate(
                        Counterexample.to(states, states.find(at.state().toLongArray()), false))
                    .then(subject.narrate(at.action(), at.operand()))));
    Set<Integer> shortest = Set.copyOf(runs.keySet());
    boolean isComplete =
        found.isPass()
            || lookout.hasSeenAll()
            || (found.cutOff().equals(Optional.of(CutOff.STATES))
                && WitnessHunt.complete(runs, design, harms, limits));
    List<Watch.Scenario> scenarios = watch.scenarios();
    return new Witnesses(
        watch.caption(),
        IntStream.range(0, scenarios.size())
            .mapToObj(at -> new Witness(scenarios.get(at), runs.get(at), shortest.contains(at)))
            .toList(),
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

  private static final class Lookout extends Survey {
    private final Watch watch;
    private final Map<Integer, Sighting> sightings = new TreeMap<>();

    Lookout(Subject subject, Watch watch) {
      super(subject);
      this.watch = watch;
    }

    boolean hasSeenAll() {
      return sightings.size() == watch.scenarios().size();
    }

    @Override
    protected boolean visit() {
      return !hasSeenAll();
    }

    @Override
    public boolean isPruned() {
      return subject.judge().violation() != null;
    }

    @Override
    protected void see(Action action, int operand) {
      if (!watch.seen().isEmpty()) {
        Sighting here = new Sighting(new LongArrayList(entered), action, operand);
        watch.seen().stream().forEach(index -> sightings.putIfAbsent(index, here));
        watch.seen().clear();
      }
    }
  }
}
