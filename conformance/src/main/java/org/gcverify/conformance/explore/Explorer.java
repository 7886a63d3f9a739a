package org.gcverify.conformance.explore;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gcverify.common.result.Figure;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Ticker;
import org.gcverify.common.result.Trace;
import org.gcverify.common.result.Verdict;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Models;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Situation;
import org.gcverify.conformance.design.Symmetry;
import org.gcverify.conformance.judge.FixedHeapJudge;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.trace.Replayer;
import org.gcverify.explorer.BreadthFirst;
import org.gcverify.explorer.CutOff;
import org.gcverify.explorer.Findings;
import org.gcverify.explorer.StateCodec;
import org.gcverify.explorer.StateStore;
import org.gcverify.explorer.liveness.Liveness;

/** Judges every state that the Java collector and its mutators can reach. */
public record Explorer(
    Design design, List<Property> properties, Exploration search, Limits limits) {
  static final String EXHAUSTED = "The explorer ran every interleaving of the Java's steps.";

  // Up to so many states, the explicit search is left to finish.
  static final int FEW_STATES = 3_000_000;

  /** For its parent, its place in a table, and the search for loops. */
  private static final int BYTES_BESIDE_A_STATE = 32;

  /** Checks properties that are all {@linkplain Property#isJudgedOnJava judged on the Java}. */
  public static Outcome explore(Design design, List<Property> properties, Limits limits) {
    return explore(design, properties, Exploration.PLAIN, limits);
  }

  public static Outcome explore(
      Design design, List<Property> properties, Exploration search, Limits limits) {
    if (!properties.stream().allMatch(Property::isJudgedOnJava)) {
      throw new IllegalArgumentException("the explorer cannot judge all of " + properties);
    }
    return Models.each(
        design, properties, (model, own) -> new Explorer(model, own, search, limits).run());
  }

  /** Checks all that the design claims of single states. */
  public static Outcome explore(Design design, Limits limits) {
    return explore(
        design, design.claims().stream().filter(Property::isOfOneState).toList(), limits);
  }

  /** Whether a reduced search of some properties can count any two states as one. */
  public static boolean canReduce(Design design, List<Property> properties) {
    return Models.judging(design, properties.stream().filter(Property::isOfOneState).toList())
        .stream()
        .anyMatch(
            model ->
                model.collector().symmetry(model) != Symmetry.NONE
                    || model.collector().instantiate(model).renaming().isPresent());
  }

  /**
   * A guarded step that moves objects reads most of the heap, and so is nearly never the same
   * twice.
   */
  public static boolean suitsSymbolic(Design model) {
    Probe probe = new Subject(model, List.of()).probe();
    return probe.threads().isPresent()
        || (probe.hasHeap()
            && !Situation.allOf(model).contains(Situation.MOVE)
            && FixedHeapJudge.of(model, List.of(Property.NO_LIVE_FREED)).isPresent());
  }

  /**
   * A loop among renamings need not be a loop of the machine, and the symmetry of a user's
   * collector is only tested. So the plain search decides what the reduced one cannot.
   */
  private Outcome run() {
    if (!search.usesSymmetry() || !canReduce(design, properties)) {
      return searchUnreduced();
    }
    List<Property> ofOneState = properties.stream().filter(Property::isOfOneState).toList();
    Outcome reduced = new Explorer(design, ofOneState, search, limits).searchReduced();
    boolean isTrusted = design.collector().isBuiltIn();
    if (reduced.verdict() != Verdict.HOLDS || (isTrusted && ofOneState.equals(properties))) {
      return reduced;
    }
    Outcome plain = searchExactly(Symmetry.NONE);
    List<String> shown = isTrusted ? reduced.held() : List.of();
    String why =
        isTrusted
            ? "Liveness needs every state; --property leaves it out."
            : "A plugin's symmetry is only tested, so that shows nothing.";
    String states = Figure.DISTINCT_STATES.describe(reduced.states());
    String note =
        "A search with symmetry found no fault in %s. %s The figures are of a search without it.";
    return plain
        .withHeld(shown.stream().filter(name -> !plain.held().contains(name)).toList())
        .withNotes(List.of(note.formatted(states, why)));
  }

  /** The explicit search goes first, for its shortest counterexamples. */
  private Outcome searchUnreduced() {
    if (search.kind() == Exploration.Kind.SYMBOLIC) {
      return searchSymbolically();
    }
    if (search.kind() == Exploration.Kind.EXPLICIT
        || search.mostStates() <= FEW_STATES
        || !suitsSymbolic(design)) {
      return searchExactly(Symmetry.NONE);
    }
    Exploration brief = search.upTo((int) Math.min(roomForStates(), FEW_STATES));
    Outcome first = new Explorer(design, properties, brief, limits).searchExactly(Symmetry.NONE);
    if (!CutOff.STATES.hasStopped(first) && !CutOff.MEMORY.hasStopped(first)) {
      return first;
    }
    // The first may have found a broken invariant, and gone on for the harm.
    Outcome second = searchSymbolically();
    return first.verdict() == Verdict.VIOLATED && second.verdict() != Verdict.VIOLATED
        ? first
        : second;
  }

  private Outcome searchSymbolically() {
    Outcome symbolic = new SymbolicSearch(design, properties, search.mostStates(), limits).run();
    if (symbolic.verdict() != Verdict.INCONCLUSIVE
        || limits.expired()
        || CutOff.STATES.hasStopped(symbolic)) {
      return symbolic;
    }
    if (symbolic.states() > Math.min(roomForStates(), search.mostStates())) {
      CutOff tooMany = symbolic.states() > search.mostStates() ? CutOff.STATES : CutOff.MEMORY;
      return symbolic.withNotes(List.of("The explicit search cannot follow. " + tooMany.words()));
    }
    String why = CutOff.MEMORY.hasStopped(symbolic) ? "ran out of memory" : "could not decide";
    Outcome whole = searchExactly(Symmetry.NONE);
    return whole
        .withHeld(symbolic.held().stream().filter(name -> !whole.held().contains(name)).toList())
        .withNotes(List.of("The symbolic search " + why + ", so this is the explicit one."));
  }

  private long roomForStates() {
    int length = new StateCodec(new Subject(design, properties).widths()).length();
    return Runtime.getRuntime().maxMemory() / (Long.BYTES * length + BYTES_BESIDE_A_STATE);
  }

  private Outcome searchReduced() {
    ShapeSearch shapes = new ShapeSearch(design, properties, search, limits);
    Outcome outcome =
        shapes.run().orElseGet(() -> searchExactly(design.collector().symmetry(design)));
    return outcome.verdict() == Verdict.VIOLATED ? outcome : outcome.withNotes(shapes.doubts());
  }

  private Outcome searchExactly(Symmetry symmetry) {
    // It must be older than the search. A state of routines has numbers from an automaton, which is
    // kept only as long as one of the design's subjects is.
    SubjectSystem reader = new SubjectSystem(new Subject(design, properties), symmetry);
    BreadthFirst breadthFirst = new BreadthFirst(search.mostStates(), new Ticker(limits));
    Function<Subject, SubjectSystem> systemOf =
        symmetry == Symmetry.NONE
            ? CachedSystem::ifItSuits
            : subject -> new SubjectSystem(subject, symmetry);
    Stream<Subject> subjects = Stream.generate(() -> new Subject(design, properties));
    Findings found =
        breadthFirst.run(subjects.limit(limits.workers()).map(systemOf).toList(), limits);
    Outcome outcome = found.describe(conclude(found, breadthFirst, reader));
    String note =
        "States count as one if they differ only in the order of stack slots"
            + (symmetry == Symmetry.SLOTS ? "." : " or threads.");
    return symmetry == Symmetry.NONE ? outcome : outcome.withNotes(List.of(note));
  }

  static Outcome stoppedShort(CutOff why, BreadthFirst search) {
    String covered = " Nothing fails within " + search.depthCovered() + " steps.";
    return Outcome.inconclusive(why.words() + (search.depthCovered() < 0 ? "" : covered));
  }

  private Outcome conclude(Findings found, BreadthFirst breadthFirst, SubjectSystem reader) {
    if (found.counterexample().isPresent()) {
      return reader
          .violation(
              found.counterexample().get(),
              trace -> "The explorer found a shortest counterexample, of " + trace.length() + ".")
          .withNotes(
              found.cutOff().stream()
                  .map(why -> why.words() + " A graver property may fail too.")
                  .toList());
    }
    if (found.cutOff().isPresent()) {
      return stoppedShort(found.cutOff().get(), breadthFirst);
    }
    if (breadthFirst.hasPruned()) {
      return Outcome.inconclusive(
          "ContentsPreserved fails, and the shadow graph cannot judge the states beyond that.");
    }
    List<String> held = new ArrayList<>();
    for (Property property : properties) {
      Optional<Outcome> failure =
          property.isOfOneState()
              ? Optional.empty()
              : refute(property, breadthFirst.states(), reader);
      if (failure.isPresent()) {
        return failure.get().withHeld(held);
      }
      held.add(property.name());
    }
    return Outcome.holds(EXHAUSTED).withHeld(held);
  }

  /** Empty if a liveness property holds. */
  private Optional<Outcome> refute(Property liveness, StateStore states, SubjectSystem reader) {
    reader.restart();
    PendingSystem system = new PendingSystem(reader.subject(), liveness);
    Findings found = new Liveness(states, liveness.name()).run(List.of(system), limits);
    if (found.counterexample().isEmpty()) {
      return found.cutOff().map(why -> Outcome.inconclusive(why.words()));
    }
    return Optional.of(
        confirm(design, liveness, system.narrate(found.counterexample().get()), "The explorer")
            .orElseThrow(() -> new IllegalStateException("a loop does not replay")));
  }

  /** Empty unless a replay shows that a loop is fair, and refutes a property. */
  static Optional<Outcome> confirm(Design design, Property liveness, Trace loop, String finder) {
    return Optional.of(Replayer.replay(design, loop, List.of(liveness)))
        .filter(replayed -> replayed.verdict() == Verdict.VIOLATED)
        .map(
            replayed ->
                Outcome.violated(
                        liveness.name(), finder + " found an endless run that refutes it.", loop)
                    .withExplanation(replayed.explanation()));
  }
}
