import org.gcverify.impl.multiprocessor.Processor;
import org.gcverify.impl.sketch.*;

/**
 * .NET Framework 4.7.1: the allocator marks an object that the background sweep would free, but
 * goes by the range that was collected when its call began. That it reads the range too early is
 * inferred.
 *
 * <p>A model-labelled reduction of https://github.com/microsoft/dotnet/pull/806, and not the
 * runtime's code.
 */
public class LargeAllocation extends Sketch {
  private final boolean rereads =
      safeguard("reread-range", "chooses the colour by the present range");
  private final Marker marker = new Marker(this);
  private final int sweeping = word("sweeping", "no", "yes");

  /** How many blocks, from the first, a collection covers. */
  private final int range = word("range", heap.size());

  public LargeAllocation() {
    collector("background", this::collect);
  }

  @Override
  protected int allocate(Processor cpu) {
    int atFirst = cpu.load(range);
    // A large allocation can start a collection.
    threads.safepoint(cpu);
    int covered = rereads ? cpu.load(range) : atFirst;
    // The allocator and the sweep share a lock.
    return cpu.atomically(() -> place(cpu, covered));
  }

  private int place(Processor cpu, int covered) {
    int object = heap.claim(cpu);
    if (cpu.load(sweeping) == 1 && heap.numberOf(object) <= covered) {
      marker.marked.set(cpu, object);
    }
    return object;
  }

  private void collect(Processor cpu) {
    threads.stopTheWorld(cpu, () -> growAndMark(cpu));
    int covered = cpu.load(range);
    heap.forEachObject(
        cpu,
        object -> {
          if (heap.numberOf(object) <= covered && !marker.marked.isSet(cpu, object)) {
            cpu.free(object);
          }
        });
    threads.stopTheWorld(
        cpu,
        () -> {
          marker.whiten(cpu);
          cpu.store(sweeping, 0);
        });
  }

  private void growAndMark(Processor cpu) {
    cpu.store(range, Math.min(cpu.load(range) + 1, heap.size()));
    marker.scanRoots(cpu);
    marker.trace(cpu);
    cpu.store(sweeping, 1);
  }
}
