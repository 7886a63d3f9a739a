package org.gcverify.conformance.design;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.gcverify.common.result.Trace;
import org.gcverify.common.tla.State;
import org.gcverify.common.tla.Value;

/**
 * A variable that traces may be too old to have.
 *
 * @param companion a variable that tells the model which has it
 * @param value from the rest of a state, and the actions that led there
 */
record AddedVariable(String name, String companion, BiFunction<State, List<String>, Value> value) {
  Trace addTo(Trace saved) {
    Set<String> variables = saved.initial().variables().keySet();
    if (variables.contains(name) || !variables.contains(companion)) {
      return saved;
    }
    List<String> actions = saved.steps().stream().map(Trace.Step::action).toList();
    List<Trace.Step> steps = new ArrayList<>();
    for (Trace.Step step : saved.steps()) {
      State state = with(step.state(), actions.subList(0, steps.size() + 1));
      steps.add(new Trace.Step(step.thread(), step.action(), step.words(), state));
    }
    return new Trace(saved.threads(), with(saved.initial(), List.of()), steps, saved.loopStart());
  }

  private State with(State state, List<String> actions) {
    TreeMap<String, Value> variables = new TreeMap<>(state.variables());
    variables.put(name, value.apply(state, actions));
    return new State(variables);
  }
}
