package org.gcverify.impl.treadmill;

import static java.util.Objects.requireNonNull;

import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.tracing.Phase;

/**
 * Paces a Treadmill's marking (5.4). Each word allocated during a cycle owes gcRatio words of
 * marking, and an increment marks at most so many objects.
 */
public final class Increments {
  private final Treadmill collector;
  private final Actor actor;
  private final int gcRatio;
  private final int mostObjects;
  private long owed;
  private Runnable onStackScan = () -> {};

  public Increments(Treadmill collector, int gcRatio, int mostObjects) {
    this.collector = collector;
    this.actor = collector.machine().actors().get(collector.machine().bounds().mutators());
    this.gcRatio = gcRatio;
    this.mostObjects = mostObjects;
  }

  /** Tells a listener of each step that reads the stacks. */
  public void reportStackScansTo(Runnable listener) {
    onStackScan = listener;
  }

  /** Call it before each block is allocated. */
  public void beginCycleIfDue() {
    if (collector.mustCollect()) {
      actor.advance();
    }
  }

  /** The increment after an allocation of so many words. Returns the words that it marked. */
  public int pay(int words) {
    owed += (long) gcRatio * words;
    int marked = 0;
    int objects = 0;
    while (collector.phase() == Phase.MARKING) {
      String step = requireNonNull(actor.next()).name();
      boolean marksNext = step.equals("PickGrey");
      if (marksNext && (owed <= marked || objects == mostObjects)) {
        break;
      }
      actor.advance();
      if (!marksNext && !step.equals("ScanField")) {
        onStackScan.run();
      }
      if (marksNext) {
        objects++;
        marked += 1 + collector.listOf(collector.view().blockOf(collector.cursor().object()));
      }
    }
    owed = collector.phase() == Phase.MARKING ? owed - marked : 0;
    return marked;
  }
}
