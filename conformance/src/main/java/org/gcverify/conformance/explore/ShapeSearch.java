package org.gcverify.conformance.explore;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.judge.Subject;

/** A search that keeps one state for each shape of the heap. It can show only that all is well. */
final class ShapeSearch {
  private static final int FEWEST_SAMPLED = 5_000;
  private static final int MOST_SAMPLED = 100_000;
  private static final int SHAPES_FOR_EACH_SAMPLED = 40;

  private final Design design;
  private final List<Property> properties;
  private final Search search;
  private final Limits limits;
  private final List<String> doubts = new ArrayList<>();
  private int sampled;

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

  /** Why a design that has a renaming got no outcome. */
  List<String> doubts() {
    return doubts;
  }

  private Optional<Outcome> run(boolean forgets) {
    BreadthFirst walk = new BreadthFirst(search.mostStates(), limits);
    List<RenamingWorker> team = RenamingWorker.team(design, properties, forgets, limits.workers());
    Tally tally = walk.run(team);
    if (tally.forgotTooMuch) {
      team.clear();
      return run(false);
    }
    if (tally.violating() != StateStore.ABSENT) {
      doubts.add("Objects were not renamed, since a check fails in some order of them.");
      return Optional.empty();
    }
    if (walk.cutOff().isEmpty() && !coversSample(new ShapeCheck(team.get(0).steps), tally.states)) {
      doubts.add(
          "Objects were not renamed, since a step depends on their order, or on that of fields,"
              + " in a way that the Renaming does not describe.");
      return Optional.empty();
    }
    Outcome outcome =
        walk.cutOff()
            .or(() -> Optional.of(BreadthFirst.OUT_OF_TIME).filter(unused -> limits.expired()))
            .map(why -> Explorer.stoppedShort(why, tally))
            .orElseGet(
                () -> Outcome.holds(Explorer.EXHAUSTED).withHeld(Property.names(properties)));
    return Optional.of(tally.describe(outcome).withNotes(notes(tally)));
  }

  private boolean coversSample(ShapeCheck check, int shapes) {
    int wanted = Math.max(FEWEST_SAMPLED, Math.min(MOST_SAMPLED, shapes / SHAPES_FOR_EACH_SAMPLED));
    Subject subject = new Subject(design, List.of());
    Ramble ramble = new Ramble(new StateSpace(subject));
    for (; sampled < wanted && ramble.hasNext() && !limits.expired(); sampled++) {
      ramble.next();
      if (!check.covers(subject.image())) {
        return false;
      }
      ramble.expand((action, operand) -> {});
    }
    return true;
  }

  private List<String> notes(Tally tally) {
    List<String> notes = new ArrayList<>();
    notes.add(
        "States count as one if they differ only in the order of objects, fields or stacks. Steps"
            + " that are declared to go by address were tried in every order.");
    if (sampled > 0) {
      notes.add(
          String.format(Locale.ROOT, "That no other step does was tested in %,d states.", sampled));
    }
    if (tally.forgot) {
      notes.add("The fields of garbage were left out, and no step read them.");
    }
    return notes;
  }
}
