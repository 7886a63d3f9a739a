package org.gcverify.conformance;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.gcverify.conformance.design.Binding;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.symmetry.Renaming;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Collector;
import org.gcverify.impl.machine.Machine;

/** Plants faults in the Java of a design, and leaves its spec alone. */
public final class Faults {
  private Faults() {}

  /** A collector that passes every call on, for a test to override one. */
  public static class Wrapper implements Collector {
    protected final Collector real;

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

  public static Design plant(Design design, UnaryOperator<Collector> fault) {
    return withProbe(
        design,
        probe -> {
          Collector faulty = fault.apply(probe.collector());
          return override(Probe.class, probe, "collector", none -> faulty);
        });
  }

  /** The design, with a renaming that never tries another order of a sweep or a scan. */
  public static Design renamingInOneOrder(Design design) {
    return withProbe(
        design,
        probe ->
            override(
                Probe.class,
                probe,
                "renaming",
                none ->
                    probe
                        .renaming()
                        .map(real -> override(Renaming.class, real, "ahead", unused -> 0))));
  }

  private static Design withProbe(Design design, UnaryOperator<Probe> change) {
    Binding real = design.collector();
    return new Design(
        override(
            Binding.class,
            real,
            "instantiate",
            arguments -> change.apply(real.instantiate((Design) arguments[0]))),
        design.settings(),
        design.parts());
  }

  /** Stores skip the barrier. */
  public static Collector withoutBarrier(Collector collector) {
    return new Wrapper(collector) {
      @Override
      public void barrier(int object, int field, int value) {}
    };
  }

  /** The design, built for the threaded harness by another factory. */
  public static Design builtBy(Class<? extends Blueprint.Factory> factory, Design design) {
    Binding real = design.collector();
    Function<Object[], Object> blueprint =
        arguments ->
            real.blueprint((Design) arguments[0])
                .map(each -> each.with(Blueprint.FACTORY, factory.getName()));
    return new Design(
        override(Binding.class, real, "blueprint", blueprint), design.settings(), design.parts());
  }

  private static <T> T override(
      Class<T> type, T real, String name, Function<Object[], Object> body) {
    InvocationHandler handler =
        (proxy, method, arguments) ->
            method.getName().equals(name) ? body.apply(arguments) : method.invoke(real, arguments);
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
