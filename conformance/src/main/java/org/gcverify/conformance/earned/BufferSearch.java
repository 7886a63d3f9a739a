package org.gcverify.conformance.earned;

import java.util.ArrayList;
import java.util.List;
import org.gcverify.common.result.Limits;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.explore.Ramble;
import org.gcverify.conformance.explore.StateSpace;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.impl.multiprocessor.AccessObserver;
import org.gcverify.impl.multiprocessor.MemoryModel;
import org.gcverify.impl.multiprocessor.MemorySystem;

/** Finds out whether the bounds of a weak memory model ever held a run back. */
final class BufferSearch implements AccessObserver {
  private static final int MOST_STATES = 2_000_000;

  private boolean bufferWasFull;
  private boolean staleWasFull;

  private BufferSearch() {}

  /** A sentence for each bound that was reached, or may have been. */
  static List<String> notesOn(Design design, Limits limits) {
    if (!design.collector().isConcurrent() || design.settings().text("memory-model").equals("sc")) {
      return List.of();
    }
    Subject subject = new Subject(design, List.of());
    MemorySystem system = subject.probe().threads().orElseThrow().system();
    boolean hasStale = system.model() == MemoryModel.RELAXED;
    BufferSearch search = new BufferSearch();
    system.reportTo(search);
    Ramble ramble = new Ramble(new StateSpace(subject));
    for (int visited = 0;
        ramble.hasNext()
            && visited < MOST_STATES
            && !limits.expired()
            && !search.hasMetAll(hasStale);
        visited++) {
      ramble.next();
      ramble.expand((action, operand) -> {});
    }
    List<String> notes = new ArrayList<>();
    if (search.bufferWasFull || ramble.hasNext()) {
      notes.add(note(design, "store-buffer", search.bufferWasFull, "late stores in one thread"));
    }
    if (hasStale && (search.staleWasFull || ramble.hasNext())) {
      notes.add(note(design, "stale-values", search.staleWasFull, "stale values at once"));
    }
    return notes;
  }

  private static String note(Design design, String bound, boolean isSure, String what) {
    return "The bound %s=%d %s reached, so runs with more %s are left out."
        .formatted(bound, design.settings().number(bound), isSure ? "was" : "may have been", what);
  }

  private boolean hasMetAll(boolean hasStale) {
    return bufferWasFull && (staleWasFull || !hasStale);
  }

  @Override
  public void foundBufferFull() {
    bufferWasFull = true;
  }

  @Override
  public void foundStaleValuesFull() {
    staleWasFull = true;
  }
}
