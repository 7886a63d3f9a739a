package org.gcverify.conformance.judge;

import java.util.List;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.design.Design;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.Rewind;

/**
 * Judges each step by itself, for a search that renames the heap between steps. The shadow graph is
 * then no part of the state: it starts each time from a heap that has already been judged.
 */
public final class StepJudge {
  private final Subject subject;
  private final Machine machine;
  private final ShadowGraph shadow;
  private final ShadowJudge comparison;
  private final Judge invariants;
  private final int[] before;
  private boolean shadowHasChanged;

  /** It looks for every harm, and for the invariants among these properties. */
  public StepJudge(Design design, List<Property> properties) {
    this.shadow = ShadowGraph.forLongRun(design.collector().instantiate(design).machine().bounds());
    this.subject = new Subject(design, shadow);
    this.machine = subject.probe().machine();
    this.comparison = new ShadowJudge(shadow, subject.probe().collector());
    this.invariants = new Judge(subject.probe(), null, properties);
    this.before = new int[shadow.memory().size()];
    shadow
        .memory()
        .routeThrough(
            (words, address, value) -> {
              shadowHasChanged = true;
              words[address] = value;
            });
  }

  public Subject subject() {
    return subject;
  }

  public boolean breaksInvariant() {
    return invariants.violation() != null;
  }

  /** The steps that follow all start from the current state. */
  public void startHere() {
    shadow.copyFrom(subject.probe().collector());
    shadow.memory().save(before, 0);
    shadowHasChanged = false;
  }

  /** Whether the program's graph is other than at the start. */
  public boolean programHasActed() {
    return shadowHasChanged;
  }

  public boolean isHarmed() {
    return comparison.compare() != Comparison.Finding.SAME || machine.heap().touchedFree();
  }

  /** Call it before the next step from the same state. */
  public void startAgain() {
    if (shadowHasChanged) {
      Rewind.to(before, 0, shadow.memory());
      shadowHasChanged = false;
    }
  }
}
