package org.gcverify.impl.marksweep;

import org.gcverify.impl.machine.Blueprint;

/** Builds a {@link MarkSweep}. */
public final class MarkSweepFactory implements Blueprint.Factory {
  @Override
  public MarkSweep build(Blueprint blueprint) {
    return new MarkSweep(
        blueprint.bounds(),
        blueprint.choice("barrier", Barrier.values()),
        blueprint.choice("root-scan", RootScan.values()),
        blueprint.text("allocate").equals("black"));
  }
}
