package org.gcverify.collectors.hierarchical;

import java.util.List;

/**
 * The work of each heaplet's collector (Pizlo et al., 3.3 and 3.7), and the quanta that it needs.
 */
record HeapletBounds(
    List<HeapletLoad> heaplets,
    double traceRate,
    double sweepRate,
    double quantum,
    double burst,
    double stackScan) {
  /**
   * A cycle scans the stacks, for which it may have to wait as long. It then traces the heaplet,
   * scans all of its descendants and the cross set, and sweeps.
   */
  double work(int index) {
    HeapletLoad own = heaplets.get(index);
    double scanned = own.live();
    for (int other = 0; other < heaplets.size(); other++) {
      if (descends(other, index)) {
        scanned += heaplets.get(other).heap();
      } else if (other != index) {
        scanned += heaplets.get(other).cross();
      }
    }
    return 2 * stackScan + scanned / traceRate + own.heap() / sweepRate;
  }

  /** The cycle collector traces everything, and passes over the cross set. */
  double cycleWork() {
    return 2 * stackScan
        + heaplets.stream().mapToDouble(each -> each.live() + each.cross()).sum() / traceRate;
  }

  boolean descends(int index, int ancestor) {
    int parent = heaplets.get(index).parent();
    return parent >= 0 && (parent == ancestor || descends(parent, ancestor));
  }

  /**
   * The memory that a heaplet needs, if in each period its collector has some quanta and the
   * program has some. What is allocated black in one cycle is free by the end of the next.
   */
  double memory(int index, double served, int programQuanta) {
    HeapletLoad own = heaplets.get(index);
    if (own.allocationRate() == 0) {
      return own.live();
    }
    double periods = Math.ceil(2 * work(index) / (served * quantum));
    return served == 0
        ? Double.POSITIVE_INFINITY
        : own.live() + own.allocationRate() * (burst + periods * programQuanta * quantum);
  }

  boolean keepsUp(int index, double served, int programQuanta) {
    return memory(index, served, programQuanta) <= heaplets.get(index).heap();
  }
}
