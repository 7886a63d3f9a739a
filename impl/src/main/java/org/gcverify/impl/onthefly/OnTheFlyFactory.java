package org.gcverify.impl.onthefly;

import org.gcverify.impl.machine.Blueprint;

/** Builds an {@link OnTheFly}. */
public final class OnTheFlyFactory implements Blueprint.Factory {
  @Override
  public OnTheFly build(Blueprint blueprint) {
    return new OnTheFly(blueprint);
  }
}
