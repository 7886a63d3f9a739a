package org.gcverify.conformance.explore;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Trace;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Watch;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.explorer.Counterexample;
import org.gcverify.explorer.Findings;
import org.gcverify.explorer.sampling.Walk;
import org.gcverify.explorer.symbolic.Symbolic;

/** For a symbolic search, a subject in which a step fails if it shows a scenario that is wanted. */
final class WitnessHunt extends WatchedSystem {
  private final Watch watch;
  private final BitSet wanted;

  private WitnessHunt(Subject subject, Watch watch, BitSet wanted) {
    super(subject, null);
    this.watch = watch;
    this.wanted = wanted;
  }

  private static WitnessHunt of(Design design, List<Property> judged, Map<Integer, Trace> known) {
    Subject subject = new Subject(design, judged);
    Watch watch = subject.probe().watch().orElseThrow();
    BitSet wanted = new BitSet();
    wanted.set(0, watch.scenarios().size());
    known.keySet().forEach(wanted::clear);
    watch.lookOnlyFor(wanted);
    return new WitnessHunt(subject, watch, wanted);
  }

  /**
   * Adds a run for each scenario that can occur, by its index. Returns false if it is cut off, or
   * meets a harm. The search itself has no judge, which would only multiply its states.
   */
  static boolean complete(
      Map<Integer, Trace> runs, Design design, List<Property> harms, Limits limits) {
    while (true) {
      WitnessHunt searched = of(design, List.of(), runs);
      if (searched.wanted.isEmpty()) {
        return true;
      }
      Findings found =
          new Symbolic(of(design, List.of(), runs), Integer.MAX_VALUE)
              .run(List.of(searched), limits);
      Optional<Counterexample> run = found.counterexample();
      if (run.isEmpty() || !of(design, harms, runs).addRun(run.get(), runs)) {
        return found.isPass();
      }
    }
  }

  private boolean addRun(Counterexample run, Map<Integer, Trace> runs) {
    Counterexample before = new Counterexample(run.steps(), Trace.FINITE, false);
    Walk walk = new Walk(this);
    walk.retrace(before);
    Optional<Subject.Step> last = walk.isSound() ? sighting() : Optional.empty();
    last.ifPresent(
        step -> {
          Trace start = narrate(before);
          watch.seen().clear();
          Trace whole = start.then(subject.narrate(step.action(), step.operand()));
          watch.seen().stream().forEach(index -> runs.putIfAbsent(index, whole));
        });
    return last.isPresent();
  }

  private boolean hasSeenAny() {
    boolean hasSeen = watch.seen().intersects(wanted);
    watch.seen().clear();
    return hasSeen;
  }

  private Optional<Subject.Step> sighting() {
    watch.seen().clear();
    return subject.firstStep(action -> hasSeenAny());
  }

  @Override
  public boolean take(int action, int choice) {
    watch.seen().clear();
    return super.take(action, choice) && !hasSeenAny();
  }

  @Override
  public boolean hasFault() {
    return sighting().isPresent() || super.hasFault();
  }
}
