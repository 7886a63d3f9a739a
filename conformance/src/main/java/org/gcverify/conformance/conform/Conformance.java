package org.gcverify.conformance.conform;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.gcverify.conformance.child.Scratch;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Models;
import org.gcverify.conformance.explore.Sizes;
import org.gcverify.conformance.result.Limits;
import org.gcverify.conformance.result.Outcome;
import org.gcverify.conformance.tlc.TlcProcess;
import org.gcverify.conformance.tlc.TlcReport;

/** Compares a spec with its Java: on the whole state graph, or else on sampled runs. */
public final class Conformance {
  /** The most states for which the whole graph is replayed, unless a user asks for more. */
  public static final int MOST_STATES = 2_000_000;

  private static final String DUMP = "graph.dot";

  private Conformance() {}

  /** Replays the whole graph if it has at most so many states, and else falls back on a sample. */
  public static Outcome check(Design design, int mostStates, Simulation sample, Limits limits) {
    if (!design.collector().hasSpec()) {
      return Outcome.inconclusive("The collector has no spec.");
    }
    return Models.all(design, model -> checkModel(model, mostStates, sample, limits));
  }

  private static Outcome checkModel(
      Design design, int mostStates, Simulation sample, Limits limits) {
    if (Sizes.hasMoreStates(design, mostStates, limits)) {
      String note =
          String.format(
              Locale.ROOT,
              "The design has more than %,d states, so only a sample was replayed.",
              mostStates);
      return sample.replay(design, limits).withNotes(List.of(note));
    }
    return replayModel(design, limits);
  }

  public static Outcome replayGraph(Design design, Limits limits) {
    return Models.all(design, model -> replayModel(model, limits));
  }

  private static Outcome replayModel(Design design, Limits limits) {
    StateGraph graph =
        new StateGraph(design.collector().instantiate(design).state().variables().keySet());
    try (Scratch scratch = new Scratch()) {
      // No property and no deadlock check: either would stop TLC short of the whole graph.
      TlcReport report =
          TlcProcess.run(
              design,
              List.of(),
              limits.workers(),
              List.of("-deadlock", "-dump", "dot,actionlabels", DUMP),
              limits,
              scratch);
      if (!report.isComplete()) {
        return report.inconclusive();
      }
      Optional<Outcome> unread = DotReader.read(scratch.folder().resolve(DUMP), graph, limits);
      if (unread.isPresent()) {
        return unread.get();
      }
      if (!graph.accountsFor(report)) {
        return Outcome.inconclusive(
            "TLC's dump lacks some of the states or edges that it counted.");
      }
    } catch (IOException failure) {
      return Outcome.inconclusive("TLC's dump cannot be read: " + failure);
    }
    return new GraphReplay(design, graph, limits).run();
  }
}
