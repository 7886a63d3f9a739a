package org.gcverify.impl.metronome;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.Set;
import org.gcverify.impl.machine.Bounds;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.machine.Machine;

/** The Metronome without a nursery, as its mutators see it: specs/metronome/Metronome.tla. */
public final class Metronome implements Collector {
  private final Machine machine;
  private final MajorCycle major;

  /** The bounds count all blocks, and they are all the layout's mature heap. */
  public Metronome(Bounds bounds, Layout layout, Set<Rule> rules, boolean defragments) {
    this.machine = new Machine(bounds, 1);
    this.major = new MajorCycle(machine, layout, rules, defragments, YoungSpace.NONE);
  }

  public MajorCycle major() {
    return major;
  }

  @Override
  public Machine machine() {
    return machine;
  }

  @Override
  public MovingHeap view() {
    return major.objects();
  }

  @Override
  public int shapes() {
    return view().layout().shapes();
  }

  @Override
  public int nextFreeBlock(int from) {
    return nextFreeBlockFor(0, from);
  }

  @Override
  public int nextFreeBlockFor(int shape, int from) {
    int length = view().layout().lengthOf(shape);
    return view().mayMake(length)
        ? view().nextVacancy(view().layout().blocksFor(length), from)
        : NULL;
  }

  @Override
  public void allocate(int block) {
    allocateShaped(0, block);
  }

  @Override
  public void allocateShaped(int shape, int block) {
    major.allocate(block, view().layout().lengthOf(shape));
  }

  @Override
  public int read(int object, int field) {
    return major.read(object, field);
  }

  @Override
  public void barrier(int object, int field, int value) {
    major.shadeOverwritten(view().load(object, field));
  }

  @Override
  public void write(int object, int field, int value) {
    view().store(object, field, value);
  }
}
