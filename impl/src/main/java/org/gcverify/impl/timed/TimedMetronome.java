package org.gcverify.impl.timed;

import java.util.List;
import org.gcverify.impl.beats.BeatScheduler;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.metronome.Metronome;

/** Each step is the action of that name in specs/metronome/TimedMetronome.tla. */
public final class TimedMetronome extends Clock {
  public TimedMetronome(Metronome collector, BeatScheduler scheduler, Quota quota) {
    super(collector, scheduler, List.of(quota), scheduler.signature().window());
    for (Action step : collector.major().actor().actions()) {
      inOneTick("Collect", step, scheduler::mayCollect, () -> pass(true));
    }
  }

  @Override
  protected boolean isProgramsTurn() {
    return !scheduler.mayCollect();
  }
}
