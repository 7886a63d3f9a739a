package org.gcverify.collectors;

import java.util.function.UnaryOperator;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Tampered;
import org.gcverify.conformance.symmetry.Renaming;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.machine.Machine;

/** Plants faults in the Java of a design, and leaves its spec alone. */
public final class Faults {
  private Faults() {}

  /** A collector that passes every call on, for a test to override one. */
  public static class Wrapper implements Collector {
    public final Collector real;

    public Wrapper(Collector real) {
      this.real = real;
    }

    @Override
    public Machine machine() {
      return real.machine();
    }

    @Override
    public void allocate(int block) {
      real.allocate(block);
    }

    @Override
    public int read(int object, int field) {
      return real.read(object, field);
    }

    @Override
    public void barrier(int object, int field, int value) {
      real.barrier(object, field, value);
    }
  }

  /** Stores skip the barrier. */
  public static Collector withoutBarrier(Collector collector) {
    return new Wrapper(collector) {
      @Override
      public void barrier(int object, int field, int value) {}
    };
  }

  public static Design plant(Design design, UnaryOperator<Collector> fault) {
    return Tampered.of(design, fault, renaming -> renaming, it -> {});
  }

  /** A renaming that passes every call on, for a test to override one. */
  public static class Misnaming implements Renaming {
    private final Renaming real;

    public Misnaming(Renaming real) {
      this.real = real;
    }

    @Override
    public void canonize() {
      real.canonize();
    }

    @Override
    public int otherOrders() {
      return real.otherOrders();
    }

    @Override
    public void reorder(int order) {
      real.reorder(order);
    }

    @Override
    public boolean ordersMatterToProgram() {
      return real.ordersMatterToProgram();
    }

    @Override
    public boolean isPaused() {
      return real.isPaused();
    }

    @Override
    public long unreadable() {
      return real.unreadable();
    }
  }

  public static Design misname(Design design, UnaryOperator<Renaming> fault) {
    return Tampered.of(design, collector -> collector, fault, it -> {});
  }

  /** The design, with a renaming that never tries another order of a step that goes by address. */
  public static Design renamingInOneOrder(Design design) {
    return misname(
        design,
        real ->
            new Misnaming(real) {
              @Override
              public int otherOrders() {
                return 0;
              }
            });
  }

  /** The design, built for the threaded harness by another factory. */
  public static Design builtBy(Class<? extends Blueprint.Factory> factory, Design design) {
    return Tampered.of(
        design, collector -> collector, renaming -> renaming, it -> it.builtBy(factory));
  }
}
