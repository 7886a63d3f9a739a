package org.gcverify.impl.heaplets;

/** Public API: an allocation found its heaplet full, and the collectors could free nothing. */
public final class HeapletFullException extends RuntimeException {
  HeapletFullException(Heaplet heaplet) {
    super(heaplet + " is full, and the collectors can free nothing more");
  }
}
