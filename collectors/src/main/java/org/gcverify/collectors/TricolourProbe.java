package org.gcverify.collectors;

import java.util.Map;
import org.gcverify.common.result.Colour;
import org.gcverify.common.tla.Value;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.symmetry.HeapRenaming;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.marksweep.MarkSweep;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.tracing.FieldCursor;
import org.gcverify.impl.tracing.Phase;

/** A collector that marks with a {@link MarkSweep}, in the terms of Tricolour.tla. */
public class TricolourProbe<C extends Collector> extends Probe {
  protected final C collector;
  protected final MarkSweep tracer;
  protected final Heap heap;

  public TricolourProbe(C collector, MarkSweep tracer) {
    super(collector);
    this.collector = collector;
    this.tracer = tracer;
    this.heap = collector.machine().heap();
  }

  @Override
  protected void describe(Map<String, Value> state) {
    state.put("phase", Value.of(tracer.phase()));
    state.put("marked", graph.blocks(tracer.marks()::blockIsMarked));
    state.put("grey", graph.nodes(tracer.marks().grey()::contains));
    state.put("scanning", graph.reference(tracer.cursor().object()));
    state.put("nextField", graph.nextField(tracer.cursor()));
    state.put(
        "unscanned",
        Value.subset(machine().bounds().mutators(), thread -> tracer.awaitsScan(thread - 1)));
    state.put("sweepAt", graph.reference(tracer.sweepAt()));
  }

  /** Of all that the marker keeps. A collector adds its own. */
  protected final HeapRenaming tracersRenaming() {
    return markingsRenaming().withSweep(tracer::sweepAt);
  }

  /** The same, for a collector that has its own sweep. */
  protected final HeapRenaming markingsRenaming() {
    FieldCursor cursor = tracer.cursor();
    HeapRenaming renaming =
        new HeapRenaming(machine())
            .withSet(tracer.marks().grey())
            .withScan(cursor::object, cursor::field, cursor::open)
            .withPending(tracer.marks().grey()::contains);
    return tracer.marks().bitmap().map(renaming::withSet).orElse(renaming);
  }

  @Override
  public boolean isMarking(String region) {
    return tracer.phase() == Phase.MARKING;
  }

  @Override
  public Colour colourOf(int address) {
    return Colour.of(
        tracer.marks().blockIsMarked(address),
        tracer.marks().grey().contains(address) || tracer.cursor().object() == address);
  }
}
