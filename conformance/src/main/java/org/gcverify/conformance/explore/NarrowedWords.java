package org.gcverify.conformance.explore;

import org.gcverify.conformance.judge.Subject;
import org.gcverify.explorer.symbolic.Footprint;

/** A {@link Narrowing} of a subject, for a symbolic search. No pass may be concluded from it. */
final class NarrowedWords extends WatchedSystem {
  private final Narrowing narrowing;

  NarrowedWords(Subject subject, Narrowing narrowing) {
    super(subject, null);
    this.narrowing = narrowing;
  }

  @Override
  public Result attempt(int action, int rank, Footprint footprint) {
    Result result =
        narrowing.hasAction(action) ? super.attempt(action, rank, footprint) : Result.NOTHING;
    if (result == Result.STEP
        && narrowing.forbids(actions[action], block -> hasAllocated(block, footprint))) {
      footprint.takeBack();
    }
    return result;
  }
}
