import org.gcverify.impl.multiprocessor.Processor;
import org.gcverify.impl.sketch.*;

/**
 * Julia: a bulk copy skips the generational barrier if its source has no young child, but another
 * thread can give it one. The globals stand for one more old array.
 *
 * <p>A model-labelled reduction of https://github.com/JuliaLang/julia/issues/63241, and not the
 * runtime's code.
 */
public class BulkCopy extends Sketch {
  private final boolean alwaysRemembers =
      safeguard("always-remember", "remembers an old destination, whatever the source has");
  private final Generations generations = new Generations(this);

  public BulkCopy() {
    super("mutators=2 slots=1");
    operation("CopyAll", Operand.HOLDER, Operand.HOLDER, this::copyAll);
    collector("collector", this::collect);
  }

  @Override
  protected void store(Processor cpu, int object, int field, int value) {
    generations.barrier(cpu, object, value);
    heap.write(cpu, object, field, value);
  }

  private void copyAll(Processor cpu, int to, int from) {
    boolean mayCopyYoung =
        alwaysRemembers || generations.isYoung(cpu, from) || generations.cards.isDirty(cpu, from);
    if (mayCopyYoung && generations.isOld(cpu, to)) {
      generations.cards.dirty(cpu, to);
    }
    for (int field = 0; field < Math.min(heap.fieldCount(to), heap.fieldCount(from)); field++) {
      heap.write(cpu, to, field, heap.read(cpu, from, field));
    }
  }

  private void collect(Processor cpu) {
    threads.stopTheWorld(cpu, () -> generations.collectYoung(cpu));
    threads.stopTheWorld(cpu, () -> generations.collectAll(cpu));
  }
}
