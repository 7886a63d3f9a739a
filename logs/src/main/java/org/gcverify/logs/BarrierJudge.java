package org.gcverify.logs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.gcverify.common.result.Colour;
import org.jspecify.annotations.Nullable;

/** Checks that the declared barrier runs at each store that needs it: Owed in EventLog.tla. */
final class BarrierJudge {
  /** A barrier that is still to run, for the old or the new value of a store. */
  record Debt(Event store, Node holder, Node white, boolean isOfOldValue) {
    /** Another thread may have got there first, and left the barrier nothing to do. */
    boolean isPaid() {
      return isServed(white) || (!isOfOldValue && isServed(holder));
    }

    private boolean isServed(Node node) {
      return node.servedAt() > store.stamp().line();
    }
  }

  private static final Set<Op> OF_A_BARRIER =
      EnumSet.of(Op.SHADE, Op.SCAN, Op.BUFFER, Op.REMEMBER, Op.TOUCH);

  private final Barrier barrier;
  private final LogHeap heap;
  private final Map<@Nullable Object, List<Debt>> ofThread = new HashMap<>();
  private @Nullable Event previous;
  private @Nullable Event current;
  private boolean wasSeen;

  BarrierJudge(@Nullable Barrier declared, LogHeap heap) {
    this.barrier = Objects.requireNonNullElse(declared, Barrier.NONE);
    this.heap = heap;
  }

  /** Whether it has run at some store. A debt that lapses shows nothing. */
  boolean wasSeen() {
    return wasSeen;
  }

  /** The debt that an event's thread leaves unpaid by going on to it. */
  @Nullable Debt overdueAt(Event event) {
    if (!wasSeen && barrier != Barrier.NONE) {
      previous = current;
      current = event;
    }
    if (ofThread.isEmpty()) {
      return null;
    }
    List<Debt> debts = ofThread.get(event.thread());
    Debt overdue = null;
    wasSeen =
        wasSeen
            || (debts != null
                && debts.stream()
                    .limit(1)
                    .anyMatch(
                        debt ->
                            !debt.isPaid()
                                && (serves(event, debt.white()) || serves(event, debt.holder()))));
    if (debts != null
        && !OF_A_BARRIER.contains(event.op())
        && !isIntoHolderOf(debts.get(0), event)) {
      ofThread.remove(event.thread());
      overdue = debts.stream().filter(debt -> !debt.isPaid()).findFirst().orElse(null);
    }
    if (event.op() == Op.BEGIN_MARK || event.op() == Op.END_MARK || event.op() == Op.MOVE) {
      ofThread.clear();
    }
    return overdue;
  }

  /** A bulk copy may run its barriers after its last store. */
  private boolean isIntoHolderOf(Debt debt, Event event) {
    return event.op() == Op.STORE && heap.ids.get(requireNonNull(event.obj())) == debt.holder();
  }

  void noteStore(Event store, Node holder, @Nullable Edge old, @Nullable Edge fresh) {
    if (barrier == Barrier.NONE || holder.isRoots() || holder.isImmortal) {
      return;
    }
    wasSeen = wasSeen || ranJustBefore(store, holder, old, fresh);
    boolean isBlack = holder.colour() == Colour.BLACK;
    if (barrier.guardsOldValue()
        && !isBlack
        && old != null
        && (fresh == null || fresh.target != old.target)) {
      owe(store, old, true);
    }
    if (barrier.guardsNewValue() && isBlack && !holder.isNoted() && fresh != null) {
      owe(store, fresh, false);
    }
  }

  private boolean ranJustBefore(
      Event store, Node holder, @Nullable Edge old, @Nullable Edge fresh) {
    return (barrier.guardsOldValue() && ranJustBefore(store, holder, old))
        || (barrier.guardsNewValue() && ranJustBefore(store, holder, fresh));
  }

  private boolean ranJustBefore(Event store, Node holder, @Nullable Edge edge) {
    Event before = previous;
    return edge != null
        && before != null
        && heap.isBeingMarked(edge.target)
        && Objects.equals(before.thread(), store.thread())
        && (serves(before, edge.target) || (before.op() != Op.SCAN && serves(before, holder)));
  }

  private boolean serves(Event event, Node node) {
    return event.op() != Op.TOUCH
        && OF_A_BARRIER.contains(event.op())
        && heap.ids.get(requireNonNull(event.obj())) == node;
  }

  private void owe(Event store, Edge edge, boolean isOfOldValue) {
    Node value = edge.target.resolved();
    if (edge.isStrong()
        && !value.isFree
        && heap.isBeingMarked(value)
        && value.colour() == Colour.WHITE
        && !value.isNoted()) {
      ofThread
          .computeIfAbsent(store.thread(), unused -> new ArrayList<>())
          .add(new Debt(store, edge.holder, value, isOfOldValue));
    }
  }
}
