package org.gcverify.conformance.explore;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.symmetry.Renaming;

/** A search that keeps one state for each shape of the heap. It can show only that all is well. */
final class ShapeSearch {
  private static final int TRUE_STATES = 2_000;

  private final Design design;
  private final List<Property> properties;
  private final Search search;
  private final Limits limits;

  ShapeSearch(Design design, List<Property> properties, Search search, Limits limits) {
    this.design = design;
    this.properties = properties;
    this.search = search;
    this.limits = limits;
  }

  /**
   * Empty if anything fails: only an exact search can say whether the Java can do that, and how.
   */
  Optional<Outcome> run() {
    return design.collector().instantiate(design).renaming().flatMap(unused -> run(true));
  }

  private Optional<Outcome> run(boolean forgets) {
    BreadthFirst walk = new BreadthFirst(search.mostStates(), limits);
    List<Worker> team = RenamingWorker.team(design, properties, forgets, limits.workers());
    Tally tally = walk.run(team);
    if (tally.forgotTooMuch) {
      team.clear();
      return run(false);
    }
    if (tally.violating() != StateStore.ABSENT
        || (walk.cutOff().isEmpty() && !hasTrueStates(team.get(0).space.store(), forgets))) {
      return Optional.empty();
    }
    Outcome outcome =
        walk.cutOff()
            .map(why -> Explorer.stoppedShort(why, tally))
            .orElseGet(
                () -> Outcome.holds(Explorer.EXHAUSTED).withHeld(Property.names(properties)));
    List<String> notes = new ArrayList<>();
    notes.add(
        "States count as one if they differ only in the order of objects, fields or stacks. Steps"
            + " that go by address were tried in every order.");
    if (tally.forgot) {
      notes.add("The fields of garbage were left out, and no step read them.");
    }
    return Optional.of(tally.describe(outcome).withNotes(notes));
  }

  /** Whether the shapes include those of a sample of states that were reached with no renaming. */
  private boolean hasTrueStates(StateStore shapes, boolean forgets) {
    Subject subject = new Subject(design, List.of());
    Renaming renaming = subject.probe().renaming().orElseThrow();
    Forgetting forgetting = new Forgetting(subject.probe().machine(), renaming, forgets);
    StateSpace space = new StateSpace(subject);
    Ramble ramble = new Ramble(space);
    for (int tried = 0; tried < TRUE_STATES && ramble.hasNext(); tried++) {
      ramble.next();
      ramble.expand((action, operand) -> {});
      if (!renaming.isPaused() && subject.probe().collector().isObservable()) {
        forgetting.clear();
        renaming.canonize();
        if (shapes.find(space.packCurrent()) == StateStore.ABSENT) {
          return false;
        }
      }
    }
    return !ramble.hasThrown();
  }
}
