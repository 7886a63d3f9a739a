package org.gcverify.impl.racing;

import org.gcverify.impl.machine.Blueprint;

/** Builds {@link RacingHeaplets}. */
public final class RacingHeapletsFactory implements Blueprint.Factory {
  @Override
  public RacingHeaplets build(Blueprint blueprint) {
    return new RacingHeaplets(blueprint);
  }
}
