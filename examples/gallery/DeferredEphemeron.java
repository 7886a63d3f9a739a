import org.gcverify.impl.multiprocessor.Processor;
import org.gcverify.impl.sketch.*;

/**
 * Dart: the stores into a new ephemeron have no barrier, so one that is allocated black is scanned
 * later. If its key is white then, it does not wait for that key. That last detail, and the fix,
 * are inferred.
 *
 * <p>A model-labelled reduction of https://github.com/dart-lang/sdk/issues/47128, and not the
 * runtime's code.
 */
public class DeferredEphemeron extends Sketch {
  private final boolean keepsPending =
      safeguard("keep-pending", "lets a deferred ephemeron wait for its key");
  private final Marker marker = new Marker(this);
  private final Bag deferred = new Bag(this, "deferred");
  private final Bag pending = new Bag(this, "pending");
  private final int marking = word("marking", "no", "yes");

  public DeferredEphemeron() {
    super("objects=3 fields=0 globals=0 ephemerons=1");
    // Only the initialising stores set a key and a value.
    omit("StoreEphemeron");
    operation("NewEphemeron", Operand.SLOT, Operand.OBJECT, Operand.OBJECT, this::newEphemeron);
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
  protected void store(Processor cpu, int object, int field, int value) {
    if (cpu.load(marking) == 1) {
      marker.shade(cpu, value);
    }
    heap.write(cpu, object, field, value);
  }

  private void newEphemeron(Processor cpu, int slot, int key, int value) {
    int ephemeron = allocate(cpu);
    if (ephemeron != NULL) {
      if (marker.marked.isSet(cpu, ephemeron)) {
        deferred.add(cpu, ephemeron);
      }
      heap.write(cpu, ephemeron, heap.keyField(), key);
      heap.write(cpu, ephemeron, heap.valueField(), value);
      heap.put(cpu, slot, ephemeron);
    }
  }

  private void collect(Processor cpu) {
    threads.stopTheWorld(cpu, () -> cpu.store(marking, 1));
    marker.scan(cpu, heap.globals());
    trace(cpu);
    threads.stopTheWorld(cpu, () -> finish(cpu));
  }

  private void finish(Processor cpu) {
    deferred.drain(cpu, object -> visit(cpu, object, keepsPending));
    marker.scanRoots(cpu);
    trace(cpu);
    pending.drain(
        cpu,
        object -> {
          cpu.store(heap.placeOf(object, heap.keyField()), NULL);
          cpu.store(heap.placeOf(object, heap.valueField()), NULL);
        });
    marker.sweep(cpu);
    cpu.store(marking, 0);
  }

  private void trace(Processor cpu) {
    do {
      marker.grey.drain(cpu, object -> visit(cpu, object, true));
      pending.takeAll(cpu, object -> visit(cpu, object, true));
    } while (!marker.grey.isEmpty(cpu));
  }

  private void visit(Processor cpu, int object, boolean mayWait) {
    marker.scan(cpu, object);
    int key = cpu.load(heap.placeOf(object, heap.keyField()));
    if (marker.marked.isSet(cpu, key)) {
      marker.shade(cpu, cpu.load(heap.placeOf(object, heap.valueField())));
    } else if (key != NULL && mayWait) {
      pending.add(cpu, object);
    }
  }
}
