package org.gcverify.impl.marksweep;

import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.memory.Heap;

/** A collector that is built on the snapshot collector: specs/shared/Snapshot.tla. */
public abstract class OnSnapshot implements Collector, Extension {
  protected final MarkSweep tracer;
  protected final Machine machine;
  protected final Heap heap;

  protected OnSnapshot(Blueprint blueprint) {
    this(blueprint, false);
  }

  /** With its marks in a bitmap, the subclass brings the sweep. */
  protected OnSnapshot(Blueprint blueprint, boolean hasBitmap) {
    this.tracer =
        new MarkSweep(
            blueprint.bounds(),
            blueprint.isOn("write-barrier") ? Barrier.DELETION : Barrier.NONE,
            RootScan.ATOMIC,
            true,
            hasBitmap);
    this.machine = tracer.machine();
    this.heap = machine.heap();
    tracer.extendWith(this);
  }

  public final MarkSweep tracer() {
    return tracer;
  }

  @Override
  public final Machine machine() {
    return machine;
  }

  @Override
  public void allocate(int block) {
    tracer.allocate(block);
  }

  @Override
  public int read(int object, int field) {
    return tracer.read(object, field);
  }

  @Override
  public void barrier(int object, int field, int value) {
    tracer.barrier(object, field, value);
  }
}
