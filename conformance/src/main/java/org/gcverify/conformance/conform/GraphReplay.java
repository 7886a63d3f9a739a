package org.gcverify.conformance.conform;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.gcverify.common.result.Figure;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Ticker;
import org.gcverify.common.result.Trace;
import org.gcverify.common.tla.State;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.explore.StateSpace;
import org.gcverify.conformance.explore.StateStore;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.trace.Mismatch;
import org.gcverify.impl.machine.Action;
import org.jspecify.annotations.Nullable;

/**
 * Walks the Java's states breadth first beside TLC's graph. In each state the Java's steps, as
 * pairs of an action's name and the whole state after it, must be exactly the edges of the graph.
 *
 * <p>The walk is over the Java's own words, not over the spec's states. If two images look alike to
 * the spec, both are compared, so no hidden word can change what the Java does. Likewise for two
 * nodes that differ only in ghosts: an image is compared with each node that the same steps lead
 * to.
 */
final class GraphReplay {
  private final StateGraph graph;
  private final Limits limits;
  private final StateSpace space;
  private final Subject subject;
  private final IntList viewOfImage = new IntArrayList();
  // Each pair of an image and a node that has been reached, as one long.
  private final StateStore pairs = new StateStore(Long.SIZE);
  private final Map<Action, Integer> actionNumbers = new HashMap<>();
  private final BitSet compared = new BitSet();
  private long replayed;

  GraphReplay(Design design, StateGraph graph, Limits limits) {
    this.graph = graph;
    this.limits = limits;
    this.subject = new Subject(design, List.of());
    this.space = new StateSpace(subject);
  }

  Outcome run() {
    return walk()
        .with(Figure.DISTINCT_STATES, graph.nodeCount())
        .with(Figure.EDGES, graph.edgeCount())
        .with(Figure.EDGES_REPLAYED, replayed);
  }

  private Outcome walk() {
    State start = subject.probe().state();
    for (int node : graph.initial()) {
      State inSpec = graph.state(graph.viewOf(node));
      pair(0, node, StateStore.ABSENT);
      if (!inSpec.equals(start)) {
        return Outcome.disagreement("The spec and the Java start differently.", space.traceTo(0))
            .withExplanation(List.of(Mismatch.between(inSpec, start, "spec") + "."));
      }
    }
    viewOfImage.add(graph.find(start));
    Ticker ticker = new Ticker(limits);
    for (int pair = 0; pair < pairs.size(); pair++) {
      if (limits.expired()) {
        return Outcome.inconclusive("The time limit was reached.");
      }
      int image = imageOf(pair);
      int node = (int) read(pair);
      LongList steps = stepsFrom(image, node);
      if (steps == null) {
        return Outcome.violated(
                Property.NO_EXCEPTION.name(),
                "A step of the Java throws.",
                space.traceToFault(image))
            .withExplanation(List.of(subject.judge().explain(Property.NO_EXCEPTION)));
      }
      LongList edges = graph.edgesFrom(node);
      LongList onJava = sorted(steps.longStream().map(this::toView));
      LongList inSpec = sorted(edges.longStream().map(graph::toView));
      if (!onJava.equals(inSpec)) {
        return disagreement(pair, onJava, inSpec);
      }
      pairAlike(steps, edges, pair);
      replayed += compared.get(node) ? 0 : edges.size();
      compared.set(node);
      if (pair % 1024 == 0) {
        ticker.tick("conform: replayed %,d of %,d edges", replayed, graph.edgeCount());
      }
    }
    return replayed == graph.edgeCount() && replayed > 0
        ? Outcome.holds("The Java takes every step of the spec's state graph, and no other.")
        : Outcome.inconclusive("Part of TLC's graph is not connected to its initial state.");
  }

  /** As edges from a node to images. Null if one throws. */
  private @Nullable LongList stepsFrom(int image, int node) {
    LongList steps = new LongArrayList();
    space.enter(image);
    boolean allFinished =
        space.forEachStep(
            (action, operand) -> {
              int next = space.store().add(space.packCurrent(), 0, image);
              if (next == viewOfImage.size()) {
                viewOfImage.add(graph.find(subject.probe().state()));
              }
              steps.add(StateGraph.edge(node, numberOf(action), next));
            });
    return allFinished ? steps : null;
  }

  private long toView(long step) {
    return step - StateGraph.target(step) + viewOfImage.getInt(StateGraph.target(step));
  }

  private static LongList sorted(LongStream edges) {
    LongList list = new LongArrayList(LongOpenHashSet.toSet(edges));
    list.unstableSort(null);
    return list;
  }

  private void pairAlike(LongList steps, LongList edges, int parent) {
    for (long step : steps) {
      long seen = toView(step);
      for (long edge : edges) {
        if (graph.toView(edge) == seen) {
          pair(StateGraph.target(step), StateGraph.target(edge), parent);
        }
      }
    }
  }

  private void pair(int image, int node, int parent) {
    pairs.add(new long[] {(long) image << Integer.SIZE | node}, 0, parent);
  }

  private long read(int pair) {
    long[] both = new long[1];
    pairs.read(pair, both);
    return both[0];
  }

  private int imageOf(int pair) {
    return (int) (read(pair) >>> Integer.SIZE);
  }

  private int numberOf(Action action) {
    return actionNumbers.computeIfAbsent(action, unknown -> graph.action(unknown.name()));
  }

  private Outcome disagreement(int pair, LongList onJava, LongList inSpec) {
    Trace path =
        space.traceThrough(
            IntStream.of(pairs.pathTo(pair)).map(this::imageOf).toArray(), Trace.FINITE);
    State before = subject.probe().state();
    int node = (int) read(pair);
    List<Long> missing =
        inSpec.longStream().filter(edge -> !onJava.contains(edge)).boxed().toList();
    Optional<Trace.Step> extra =
        subject.narrateFirst(
            action ->
                !inSpec.contains(
                    StateGraph.edge(node, numberOf(action), graph.find(subject.probe().state()))));
    if (extra.isEmpty()) {
      String action = graph.actionOf(missing.get(0));
      State after = graph.state(StateGraph.target(missing.get(0)));
      return Outcome.disagreement("The Java lacks a step of the spec: " + action + ".", path)
          .withExplanation(List.of("Next, the spec can take " + action + changes(before, after)));
    }
    Trace.Step step = extra.get();
    List<State> meant =
        missing.stream()
            .filter(edge -> graph.actionOf(edge).equals(step.action()))
            .map(edge -> graph.state(StateGraph.target(edge)))
            .toList();
    Optional<State> nearest = Mismatch.nearest(before, step.state(), meant);
    if (nearest.isPresent()) {
      return Outcome.disagreement(
              "A step of the Java is wrong: " + step.action() + ".", path.then(step))
          .withExplanation(List.of(Mismatch.between(nearest.get(), step.state(), "spec") + "."));
    }
    return Outcome.disagreement(
            "The Java has a step that the spec forbids: " + step.action() + ".", path.then(step))
        .withExplanation(
            List.of("The Java takes " + step.action() + changes(before, step.state())));
  }

  private static String changes(State before, State after) {
    return before.equals(after)
        ? ", which changes nothing."
        : before.differences(after).stream()
            .map(each -> each.path() + " from " + each.first() + " to " + each.second())
            .collect(Collectors.joining(", ", ", which changes ", "."));
  }
}
