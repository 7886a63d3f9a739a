package org.gcverify.conformance.judge;

import java.util.List;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.design.Design;
import org.gcverify.impl.machine.Machine;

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

  /** It looks for every harm, and for the invariants among these properties. */
  public StepJudge(Design design, List<Property> properties) {
    this.shadow = ShadowGraph.forLongRun(design.collector().instantiate(design).machine().bounds());
    this.subject = new Subject(design, shadow);
    this.machine = subject.probe().machine();
    this.comparison = new ShadowJudge(shadow, subject.probe().collector());
    this.invariants = new Judge(subject.probe(), null, properties);
    this.before = new int[shadow.memory().size()];
  }

  public Subject subject() {
    return subject;
  }

  public boolean breaksInvariant() {
    return invariants.violation() != null;
  }

  /** The steps that follow all start from the current state. */
  public void startHere() {
    shadow.copyFrom(machine);
    shadow.memory().save(before, 0);
  }

  /** Call it once after each step. */
  public boolean stepDidHarm() {
    boolean differs = comparison.compare() != Comparison.Finding.SAME;
    shadow.memory().restore(before, 0);
    return differs || machine.heap().touchedFree();
  }
}
