import org.gcverify.impl.multiprocessor.Processor;
import org.gcverify.impl.sketch.*;

/**
 * Go: marking ends after a handshake that finds no work, but to make a weak pointer strong can give
 * new work at any moment.
 *
 * <p>A model-labelled reduction of https://github.com/golang/go/issues/69803, and not the runtime's
 * code.
 */
public class WeakUpgrade extends Sketch {
  private final boolean blocksUpgrades =
      safeguard("block-upgrades", "holds weak loads from the last handshake to the pause");
  private final Marker marker = new Marker(this);
  private final Bags buffers = Bags.buffers(this, "buffer");
  private final int marking = word("marking", "no", "yes");
  private final int upgrades = word("upgrades", "open", "blocked");

  public WeakUpgrade() {
    super("globals=0 weak-globals=1");
    collector("collector", this::collect);
  }

  @Override
  protected int allocate(Processor cpu) {
    int object = heap.claim(cpu);
    if (cpu.load(marking) == 1) {
      marker.marked.set(cpu, object);
    }
    return object;
  }

  @Override
  protected int load(Processor cpu, int object, int field) {
    if (!heap.isWeak(object, field)) {
      return heap.read(cpu, object, field);
    }
    while (cpu.load(upgrades) == 1) {
      threads.blocking(cpu, () -> cpu.await(upgrades, value -> value == 0));
    }
    int referent = heap.read(cpu, object, field);
    shade(cpu, referent);
    return referent;
  }

  @Override
  protected void store(Processor cpu, int object, int field, int value) {
    if (!heap.isWeak(object, field)) {
      shade(cpu, cpu.load(heap.placeOf(object, field)));
    }
    heap.write(cpu, object, field, value);
  }

  private void shade(Processor cpu, int object) {
    if (object != NULL && cpu.load(marking) == 1 && marker.marked.trySet(cpu, object)) {
      buffers.own(cpu).add(cpu, object);
    }
  }

  private void collect(Processor cpu) {
    threads.stopTheWorld(
        cpu,
        () -> {
          cpu.store(marking, 1);
          marker.scanRoots(cpu);
        });
    do {
      marker.trace(cpu);
      cpu.store(upgrades, blocksUpgrades ? 1 : 0);
      threads.handshake(
          cpu, thread -> buffers.of(thread).takeAll(cpu, object -> marker.grey.add(cpu, object)));
    } while (!marker.grey.isEmpty(cpu));
    threads.stopTheWorld(cpu, () -> terminate(cpu));
  }

  /** It takes the buffers to be empty. */
  private void terminate(Processor cpu) {
    marker.clearWeakFields(cpu);
    marker.sweep(cpu);
    cpu.store(marking, 0);
    cpu.store(upgrades, 0);
  }
}
