package org.gcverify.impl.paced;

import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.memory.Register;

/** How much an allocation pays, and when the heap grows: specs/paced/Pacer.tla. */
public final class Pacer {
  /** Siebert's section 3, the two schemes of section 2, and section 6. */
  public enum Pacing {
    FREE_MEMORY,
    FIXED_RATIO,
    TIME_SHARE,
    GROWTH
  }

  private final Pacing pacing;
  private final int ratio;
  private final int mostWork;
  private final boolean chargesAfter;
  private final int limit;
  private final Register size;

  /** For a heap of at most so many units. */
  public Pacer(Memory memory, Blueprint blueprint, int limit) {
    this.pacing = blueprint.choice("pacing", Pacing.values());
    this.ratio = blueprint.number("ratio");
    this.mostWork = blueprint.number("most-work");
    this.chargesAfter = blueprint.isOn("charge-after");
    this.limit = limit;
    this.size = new Register(memory, limit);
    size.set(pacing == Pacing.GROWTH ? 1 : limit);
  }

  /** The units that may be allocated. */
  public int size() {
    return size.get();
  }

  int mostProgress() {
    return Math.max(ratio, 2 * limit);
  }

  /** The progress that the allocation of a unit owes, when so many were in use before it. */
  int charge(int used) {
    int progress = pacing == Pacing.FIXED_RATIO ? ratio : perFreeMemory(used);
    while (size() < limit && (used + 1 == size() || perFreeMemory(used + 1) > mostWork)) {
      size.add(1);
    }
    return pacing == Pacing.TIME_SHARE ? 0 : progress;
  }

  private int perFreeMemory(int used) {
    int left = size() - used - (chargesAfter ? 1 : 0);
    return left == 0 ? 2 * size() : (size() + left - 1) / left;
  }
}
