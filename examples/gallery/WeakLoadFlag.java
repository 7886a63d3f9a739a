import org.gcverify.impl.multiprocessor.Processor;
import org.gcverify.impl.sketch.*;

/**
 * Shenandoah: a weak load reads the referent, and then a flag that says whether to filter it. The
 * collector can clear the field and the flag in between. The fix is the one that the report
 * proposes.
 *
 * <p>A model-labelled reduction of https://github.com/openjdk/jdk/pull/1662, and not the runtime's
 * code.
 */
public class WeakLoadFlag extends Sketch {
  private final boolean testsEvacuation =
      safeguard(
          "evacuation-flag", "filters by a flag that changes only in a pause", "NoLiveCleared");
  private final Marker marker = new Marker(this);
  private final int clearing = word("clearing weak fields", "no", "yes");
  private final int evacuating = word("evacuating", "no", "yes");

  public WeakLoadFlag() {
    super("globals=0 weak-fields=1");
    collector("collector", this::collect);
  }

  @Override
  protected int allocate(Processor cpu) {
    int object = heap.claim(cpu);
    if (cpu.load(evacuating) == 1) {
      marker.marked.set(cpu, object);
    }
    return object;
  }

  @Override
  protected int load(Processor cpu, int object, int field) {
    int value = heap.read(cpu, object, field);
    boolean isDead =
        heap.isWeak(object, field)
            && value != NULL
            && cpu.load(testsEvacuation ? evacuating : clearing) == 1
            && !marker.marked.isSet(cpu, value);
    return isDead ? NULL : value;
  }

  private void collect(Processor cpu) {
    threads.stopTheWorld(
        cpu,
        () -> {
          marker.scanRoots(cpu);
          marker.trace(cpu);
          cpu.store(clearing, 1);
          cpu.store(evacuating, 1);
        });
    marker.clearWeakFields(cpu);
    cpu.store(clearing, 0);
    threads.stopTheWorld(
        cpu,
        () -> {
          marker.sweep(cpu);
          cpu.store(evacuating, 0);
        });
  }
}
