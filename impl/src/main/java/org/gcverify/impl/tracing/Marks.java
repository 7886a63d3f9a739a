package org.gcverify.impl.tracing;

import static org.gcverify.impl.memory.Memory.NULL;

import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.ObjectSet;

/** One collector's colours. White is unmarked, grey is marked and queued, black is only marked. */
public final class Marks {
  private final Heap heap;
  private final int markBit;
  private final ObjectSet grey;

  public Marks(Heap heap, int markBit) {
    this.heap = heap;
    this.markBit = markBit;
    this.grey = heap.newSet();
  }

  /** The global roots are never white: every marking queues them. */
  public boolean isWhite(int reference) {
    return reference != NULL && reference != heap.globals() && !heap.has(reference, markBit);
  }

  /** Makes a white object grey. Returns whether it was white. */
  public boolean shade(int reference) {
    if (!isWhite(reference)) {
      return false;
    }
    heap.set(reference, markBit);
    grey.add(reference);
    return true;
  }

  /** Queues the global roots, if there are any. */
  public void queueGlobals() {
    if (heap.fieldCount(heap.globals()) > 0) {
      grey.add(heap.globals());
    }
  }

  /** The work list. */
  public ObjectSet grey() {
    return grey;
  }

  public boolean blockIsMarked(int block) {
    return heap.blockHas(block, markBit);
  }

  /** Makes an object black without a scan. */
  public void blacken(int object) {
    heap.set(object, markBit);
  }

  public void whitenBlock(int block) {
    heap.clearOnBlock(block, markBit);
  }
}
