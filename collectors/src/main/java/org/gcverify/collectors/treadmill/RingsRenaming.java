package org.gcverify.collectors.treadmill;

import java.util.function.IntUnaryOperator;
import org.gcverify.conformance.design.HeapGraph;
import org.gcverify.conformance.symmetry.HeapRenaming;
import org.gcverify.conformance.symmetry.Renaming;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.tracing.FieldCursor;
import org.gcverify.impl.treadmill.Rings;
import org.gcverify.impl.treadmill.Treadmill;

/** The symmetry of a Treadmill with one size of object. Only its shading goes by address. */
final class RingsRenaming {
  private final Treadmill collector;
  private final HeapGraph graph;
  private final Heap heap;
  private final Rings rings;
  private final int blocks;
  private final int[] before;
  private final int[] after;

  RingsRenaming(Treadmill collector) {
    this.collector = collector;
    this.graph = new HeapGraph(collector);
    this.heap = collector.machine().heap();
    this.rings = collector.rings();
    this.blocks = collector.machine().bounds().objects();
    this.before = new int[rings.nodes()];
    this.after = new int[rings.nodes()];
  }

  Renaming build() {
    FieldCursor cursor = collector.cursor();
    return new HeapRenaming(collector.machine())
        .withThreadsApart()
        .withScan(cursor::object, cursor::field, cursor::open)
        .withStructure(this::rank, this::rename)
        .withPending(block -> collector.has(Treadmill.Colour.GREY, heap.blockOf(block)))
        .withFirstOf(this::shadedTogether, () -> -1L)
        .withProgramInOrder(collector::keepsSnapshot);
  }

  /** What one scan of roots, or one barrier, may shade. */
  private long shadedTogether() {
    long held = graph.onStacks() | graph.children(heap.globals());
    long candidates = collector.mayScanRoots() ? held : 0;
    if (collector.keepsSnapshot() && ecru(graph.onStacks()) != 0) {
      candidates = held;
      for (long rest = graph.onStacks(); rest != 0; rest &= rest - 1) {
        candidates |= graph.children(graph.first(rest));
      }
    }
    return ecru(candidates);
  }

  private long ecru(long among) {
    long found = 0;
    for (long rest = among; rest != 0; rest &= rest - 1) {
      found |= collector.isEcru(graph.first(rest)) ? Long.lowestOneBit(rest) : 0;
    }
    return found;
  }

  /** The limit ends the walk of a ring that is broken. */
  private void rank(int[] ranks) {
    int rank = 0;
    for (int ring = 0; blocks + 1 + ring < rings.nodes(); ring++) {
      for (int block = rings.first(ring); block != 0 && rank < blocks; block = rings.after(block)) {
        ranks[block] = ++rank;
      }
    }
  }

  private void rename(IntUnaryOperator numberOf) {
    for (int node = 1; node < rings.nodes(); node++) {
      before[renamed(node, numberOf)] = renamed(rings.previous(node), numberOf);
      after[renamed(node, numberOf)] = renamed(rings.next(node), numberOf);
    }
    for (int node = 1; node < rings.nodes(); node++) {
      rings.relink(node, before[node], after[node]);
    }
  }

  private int renamed(int node, IntUnaryOperator numberOf) {
    return node > blocks ? node : numberOf.applyAsInt(node);
  }
}
