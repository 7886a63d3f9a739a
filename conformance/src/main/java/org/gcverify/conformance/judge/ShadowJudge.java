package org.gcverify.conformance.judge;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.ArrayDeque;
import java.util.Deque;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.HeapView;

/**
 * Walks the {@link ShadowGraph} and the real heap side by side, from the roots. They must be the
 * same graph, object for object, wherever the collector has put each one.
 */
public final class ShadowJudge implements Comparison {
  private static final int ROOT = 0;

  private final ShadowGraph shadow;
  private final Collector collector;
  private final HeapView heap;
  private final Machine machine;

  private final int[] addressOf;
  private final boolean[] blockTaken;
  private final int[] queue;
  // How each object was first reached: from which object, or ROOT, and by which field or root.
  private final int[] parent;
  private final int[] parentEdge;
  private int queued;

  private Finding finding = Finding.SAME;
  private int faultyHolder;
  private int faultyEdge;
  private int faultyValue;

  public ShadowJudge(ShadowGraph shadow, Collector collector) {
    this.shadow = shadow;
    this.collector = collector;
    this.heap = collector.view();
    this.machine = collector.machine();

    this.addressOf = new int[shadow.capacity() + 1];
    this.blockTaken = new boolean[heap.blockOf(heap.globals()) + 1];
    this.queue = new int[addressOf.length];
    this.parent = new int[addressOf.length];
    this.parentEdge = new int[addressOf.length];
  }

  @Override
  public Finding compare() {
    clearScratch();
    finding = Finding.SAME;
    if (!collector.isObservable()) {
      return finding;
    }
    for (int root = 0; root < shadow.rootCount(); root++) {
      match(ROOT, root, shadow.root(root), realRoot(root));
    }
    for (int next = 0; next < queued; next++) {
      int object = queue[next];
      for (int field = 0; field < machine.bounds().fields(); field++) {
        match(object, field, shadow.field(object, field), heap.peek(addressOf[object], field));
      }
    }
    return finding;
  }

  /** Drops all traces of earlier work, which a checker of the whole JVM would take for state. */
  public void clearScratch() {
    for (; queued > 0; queued--) {
      int object = queue[queued - 1];
      blockTaken[heap.blockOf(addressOf[object])] = false;
      addressOf[object] = NULL;
      parent[object] = 0;
      parentEdge[object] = 0;
      queue[queued - 1] = 0;
    }
  }

  /** How many objects the last comparison reached. */
  public int reached() {
    return queued;
  }

  @Override
  public String explain() {
    Names names = new Names(machine);
    Deque<String> path = new ArrayDeque<>();
    int edge = faultyEdge;
    for (int object = faultyHolder; object != ROOT; object = parent[object]) {
      path.addFirst(names.field(addressOf[object], edge));
      edge = parentEdge[object];
    }
    path.addFirst(rootName(edge, names));
    return finding.inWords(String.join(" -> ", path), names.object(faultyValue));
  }

  private void match(int holder, int edge, int expected, int reference) {
    if (expected == 0 || reference == NULL) {
      if (expected != 0 || reference != NULL) {
        report(Finding.CONTENTS_DIFFER, holder, edge, reference);
      }
      return;
    }
    int address = heap.isInUse(reference) ? heap.resolve(reference) : reference;
    if (!heap.isInUse(address)) {
      report(Finding.LIVE_OBJECT_FREED, holder, edge, address);
    } else if (addressOf[expected] == NULL && !blockTaken[heap.blockOf(address)]) {
      addressOf[expected] = address;
      blockTaken[heap.blockOf(address)] = true;
      parent[expected] = holder;
      parentEdge[expected] = edge;
      queue[queued++] = expected;
    } else if (addressOf[expected] != address) {
      report(Finding.CONTENTS_DIFFER, holder, edge, address);
    }
  }

  private void report(Finding found, int holder, int edge, int value) {
    if (found.compareTo(finding) > 0) {
      finding = found;
      faultyHolder = holder;
      faultyEdge = edge;
      faultyValue = value;
    }
  }

  private int realRoot(int root) {
    int slots = machine.bounds().slots();
    int global = root - machine.bounds().mutators() * slots;
    return global < 0
        ? machine.stacks().get(root / slots, root % slots)
        : heap.peek(heap.globals(), global);
  }

  private String rootName(int root, Names names) {
    int slots = machine.bounds().slots();
    int global = root - machine.bounds().mutators() * slots;
    return global < 0
        ? names.thread(root / slots) + "." + Names.slot(root % slots)
        : names.field(heap.globals(), global);
  }
}
