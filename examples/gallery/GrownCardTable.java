import org.gcverify.impl.multiprocessor.Processor;
import org.gcverify.impl.sketch.*;

/**
 * .NET on ARM: the heap grows while threads run, and a barrier pairs the wider bound with the
 * earlier card table. As in the report, what lies in the added range is memory outside the heap,
 * here the globals.
 *
 * <p>A model-labelled reduction of https://github.com/dotnet/coreclr/pull/25130, and not the
 * runtime's code.
 */
public class GrownCardTable extends Sketch {
  /** How many blocks the heap and its table have at first. */
  private static final int SMALL = 1;

  private final boolean fencesAll =
      safeguard(
          "process-wide-fence",
          "has every processor see the table before the bound",
          "CardsStayInTable");
  private final Generations generations = new Generations(this);
  private final Cards earlier = new Cards(this, "earlier card", 1);
  private final int table = word("table", "earlier", "larger");
  private final int bound = word("bound", "narrow", "wide");
  private final int segments = word("segments", "one", "two");

  public GrownCardTable() {
    super("slots=1 memory-model=relaxed");
    invariant(
        "CardsStayInTable",
        "No barrier writes past the end of a card table.",
        state ->
            state.value(earlier.at(heap.globals())) == 0
                && state
                    .objects()
                    .allMatch(
                        object -> isInSmallHeap(object) || state.value(earlier.at(object)) == 0));
    collector("collector", this::collect);
    worker("grower", this::grow);
  }

  @Override
  protected int allocate(Processor cpu) {
    boolean hasGrown = cpu.load(segments) == 1;
    return heap.claim(cpu, block -> hasGrown || isInSmallHeap(block));
  }

  @Override
  protected void store(Processor cpu, int object, int field, int value) {
    heap.write(cpu, object, field, value);
    if (generations.isYoung(cpu, value) && (isInSmallHeap(object) || cpu.load(bound) == 1)) {
      (cpu.load(table) == 1 ? generations.cards : earlier).dirty(cpu, object);
    }
  }

  private boolean isInSmallHeap(int object) {
    return heap.numberOf(object) <= SMALL;
  }

  private void grow(Processor cpu) {
    cpu.await(segments, value -> value == 0);
    cpu.store(table, 1);
    if (fencesAll) {
      threads.fenceAll(cpu);
    } else {
      cpu.releaseFence();
    }
    cpu.store(bound, 1);
    threads.fenceAll(cpu);
    cpu.store(segments, 1);
  }

  private void collect(Processor cpu) {
    threads.stopTheWorld(
        cpu,
        () -> {
          earlier.clean(cpu, object -> generations.marker.scan(cpu, object));
          generations.marker.scan(cpu, heap.globals());
          generations.collectYoung(cpu);
        });
    threads.stopTheWorld(cpu, () -> generations.collectAll(cpu));
  }
}
