package org.gcverify.impl.beats;

import java.util.Set;
import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.memory.Register;

/**
 * Monitors the utilization, and says what the collector may do with the next tick:
 * specs/shared/Beats.tla.
 */
public final class BeatScheduler {
  /** A part of the schedule that can be taken away, to show what it is for. */
  public enum Part {
    TIME_BASED,
    SLIDING_WINDOW,
    RESERVE_BEAT,
    SYNCOPATION
  }

  private final Signature signature;
  private final Control control;
  private final Set<Part> parts;
  private final TickWindow ledger;
  private final Register clock;

  public BeatScheduler(Memory memory, Signature signature, Control control, Set<Part> parts) {
    this.signature = signature;
    this.control = control;
    this.parts = parts;
    this.ledger = new TickWindow(memory, signature);
    this.clock = new Register(memory, signature.window() - 1);
  }

  public Signature signature() {
    return signature;
  }

  public void tick(boolean byCollector) {
    ledger.add(byCollector);
    if (control == Control.NONE || !parts.contains(Part.SLIDING_WINDOW)) {
      clock.set((clock() + 1) % signature.window());
    }
  }

  /** Whether the major collector may have the next tick. */
  public boolean mayCollect() {
    return ticksToCollect() > 0;
  }

  /** How many ticks in a row it may have. */
  public int ticksToCollect() {
    if (control == Control.NONE) {
      return isWorkBased() ? 0 : signature.budget() - clock();
    }
    return credit() - (parts.contains(Part.RESERVE_BEAT) && !handsOff() ? signature.beat() : 0);
  }

  /** Whether an evacuation must be handed off now. */
  public boolean hasQuantumExpired() {
    return handsOff() && credit() == 0;
  }

  /** The nursery's virtual size, in ticks of evacuation; 0 to floodgate. */
  public int safeNurserySize() {
    if (control == Control.NONE) {
      return 0;
    }
    if (!resizes()) {
      return signature.nurseryBeats() * signature.beat();
    }
    return credit() < signature.smallestNursery() ? 0 : Math.min(credit(), signature.beat());
  }

  public boolean resizes() {
    return control == Control.ALLOCATION && parts.contains(Part.SYNCOPATION);
  }

  public boolean handsOff() {
    return control == Control.COLLECTION && parts.contains(Part.SYNCOPATION);
  }

  boolean isWorkBased() {
    return control == Control.NONE && !parts.contains(Part.TIME_BASED);
  }

  /** For how many ticks the collector may run from now on. */
  private int credit() {
    if (!parts.contains(Part.SLIDING_WINDOW)) {
      return Math.max(0, signature.budget() - used(clock()));
    }
    int ticks = 0;
    for (int staying = used(signature.window()); ticks < signature.budget(); ticks++) {
      staying -= ledger.counts(ticks) ? 1 : 0;
      if (staying + ticks >= signature.budget()) {
        break;
      }
    }
    return ticks;
  }

  public TickWindow ledger() {
    return ledger;
  }

  /** How many of the last so many ticks were the collector's. */
  public int used(int ticks) {
    return ledger.amongLast(ticks);
  }

  public int clock() {
    return clock.get();
  }
}
