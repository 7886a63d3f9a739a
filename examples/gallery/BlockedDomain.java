import org.gcverify.impl.multiprocessor.Processor;
import org.gcverify.impl.sketch.*;

/**
 * Multicore OCaml: a major cycle needs work from every domain, but one that is blocked serves only
 * minor collections. Here that work is to sweep its own objects, and a minor collection is only its
 * pause.
 *
 * <p>A model-labelled reduction of https://github.com/ocaml-multicore/ocaml-multicore/pull/374, and
 * not the runtime's code.
 */
public class BlockedDomain extends Sketch {
  private final boolean minorRunsSlice =
      safeguard(
          "slice-in-minor",
          "gives every domain a major slice in each minor collection",
          "CycleTerminates");
  private final Marker marker = new Marker(this);
  private final ObjectWords domain = new ObjectWords(this, "domain", threads.count());
  private final Bags unswept = Bags.workLists(this, "unswept");

  public BlockedDomain() {
    super("objects=1 mutators=2 slots=1");
    threads.mayBlock(cpu -> {}, cpu -> {});
    threads.answer(
        "MajorSlice",
        cpu -> {
          cpu.await(unswept.own(cpu).address(), members -> members != 0);
          slice(cpu, cpu.thread());
        });
    collector("collector", this::collect);
  }

  @Override
  protected int allocate(Processor cpu) {
    int object = heap.claim(cpu);
    if (object != NULL) {
      cpu.store(domain.at(object), cpu.thread());
    }
    return object;
  }

  private void slice(Processor cpu, int thread) {
    unswept.of(thread).drain(cpu, cpu::free);
  }

  private void collect(Processor cpu) {
    threads.stopTheWorld(cpu, () -> mark(cpu));
    for (int thread = 0; thread < threads.count(); thread++) {
      while (!unswept.of(thread).isEmpty(cpu)) {
        threads.stopTheWorld(cpu, () -> collectMinor(cpu));
      }
    }
  }

  private void mark(Processor cpu) {
    marker.scanRoots(cpu);
    marker.trace(cpu);
    heap.forEachObject(
        cpu,
        object -> {
          if (!marker.marked.isSet(cpu, object)) {
            unswept.of(cpu.load(domain.at(object))).add(cpu, object);
          }
        });
    marker.whiten(cpu);
  }

  private void collectMinor(Processor cpu) {
    if (minorRunsSlice) {
      threads.forEach(cpu, thread -> slice(cpu, thread));
    }
  }
}
