import org.gcverify.impl.multiprocessor.Processor;
import org.gcverify.impl.sketch.*;

/**
 * Free-threaded CPython: an owner merges its own count into the shared one, which gives up its
 * reference, and then writes to the object. A lock, or a loop of compare-and-swap, is one atomic
 * step here.
 *
 * <p>A model-labelled reduction of https://github.com/python/cpython/issues/119999, and not the
 * runtime's code.
 */
public class MergedCount extends Sketch {
  private static final int NOBODY = 0;
  private static final int MOST_LOCAL = 2;

  /** The shared count for no reference. It can fall below that, by what the owner has counted. */
  private static final int ZERO = MOST_LOCAL;

  private static final int BIASED = 0;
  private static final int QUEUED = 1;
  private static final int MERGED = 2;

  private final boolean disownsFirst =
      safeguard("disown-first", "clears the owner's fields before the merge", "NoFreeTouched");
  private final ObjectWords owner = new ObjectWords(this, "owner", threads.count());
  private final ObjectWords local = new ObjectWords(this, "local", MOST_LOCAL);
  private final ObjectWords shared = new ObjectWords(this, "shared", 63);
  private final ObjectWords state = new ObjectWords(this, "state", MERGED);
  private final Bags queues = Bags.workLists(this, "queue");

  public MergedCount() {
    super("objects=1 mutators=2 slots=1");
    // Counts do not free a cycle.
    leavesGarbage();
    threads.answer("Merge", this::mergeQueued);
  }

  @Override
  protected int allocate(Processor cpu) {
    int object = heap.claim(cpu);
    if (object != NULL) {
      cpu.store(owner.at(object), cpu.thread() + 1);
      cpu.store(local.at(object), 1);
      cpu.store(shared.at(object), ZERO);
    }
    return object;
  }

  @Override
  protected int load(Processor cpu, int object, int field) {
    return cpu.atomically(() -> retain(cpu, heap.read(cpu, object, field)));
  }

  @Override
  protected void store(Processor cpu, int object, int field, int value) {
    int old =
        cpu.atomically(
            () -> {
              int before = cpu.load(heap.placeOf(object, field));
              heap.write(cpu, object, field, retain(cpu, value));
              return before;
            });
    dropped(cpu, old);
  }

  @Override
  protected void copying(Processor cpu, int object) {
    retain(cpu, object);
  }

  @Override
  protected void dropped(Processor cpu, int object) {
    if (object != NULL && !isOwner(cpu, object)) {
      releaseShared(cpu, object);
    } else if (object != NULL && cpu.getAndAdd(local.at(object), -1) == 1) {
      cpu.store(owner.at(object), NOBODY);
      freeIf(cpu, merge(cpu, object, 0), object);
    }
  }

  private int retain(Processor cpu, int object) {
    if (object != NULL) {
      boolean isLocal = isOwner(cpu, object) && cpu.load(local.at(object)) < MOST_LOCAL;
      cpu.getAndAdd((isLocal ? local : shared).at(object), 1);
    }
    return object;
  }

  /** The first reference that the shared count cannot cover passes to the owner's queue. */
  private void releaseShared(Processor cpu, int object) {
    int outcome =
        cpu.atomically(
            () -> {
              if (cpu.load(shared.at(object)) == ZERO
                  && cpu.compareAndSwap(state.at(object), BIASED, QUEUED)) {
                return QUEUED;
              }
              return cpu.getAndAdd(shared.at(object), -1) == ZERO + 1
                      && cpu.load(state.at(object)) == MERGED
                  ? MERGED
                  : BIASED;
            });
    int thread = outcome == QUEUED ? cpu.load(owner.at(object)) : NOBODY;
    if (thread != NOBODY) {
      queues.of(thread - 1).add(cpu, object);
    } else if (outcome == QUEUED) {
      releaseShared(cpu, object);
    }
    freeIf(cpu, outcome == MERGED, object);
  }

  private void mergeQueued(Processor cpu) {
    cpu.await(queues.own(cpu).address(), members -> members != 0);
    int object = queues.own(cpu).take(cpu);
    int count = cpu.load(local.at(object));
    if (disownsFirst) {
      disown(cpu, object);
    }
    boolean isDead = merge(cpu, object, count - 1);
    if (!disownsFirst) {
      disown(cpu, object);
    }
    freeIf(cpu, isDead, object);
  }

  /** Returns whether no reference is left. */
  private boolean merge(Processor cpu, int object, int count) {
    return ZERO
        == cpu.atomically(
            () -> {
              cpu.store(state.at(object), MERGED);
              return cpu.getAndAdd(shared.at(object), count) + count;
            });
  }

  private void disown(Processor cpu, int object) {
    cpu.store(local.at(object), 0);
    cpu.store(owner.at(object), NOBODY);
  }

  private boolean isOwner(Processor cpu, int object) {
    return cpu.load(owner.at(object)) == cpu.thread() + 1;
  }

  private void freeIf(Processor cpu, boolean isDead, int object) {
    if (isDead) {
      heap.forEachField(object, place -> dropped(cpu, cpu.load(place)));
      cpu.free(object);
    }
  }
}
