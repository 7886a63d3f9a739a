package org.gcverify.conformance.design;

import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.gcverify.common.result.Property;
import org.gcverify.common.tla.Value;
import org.gcverify.conformance.fixtures.Faults;
import org.gcverify.conformance.symmetry.Renaming;
import org.gcverify.impl.machine.Collector;

/** A plugin with a fault around its collector. Its own probe still looks at the real one. */
public final class Tampered {
  private Tampered() {}

  @SuppressWarnings("unchecked")
  public static Design of(
      Design design,
      UnaryOperator<Collector> fault,
      UnaryOperator<Renaming> renaming,
      Consumer<Declaration<?>> change) {
    DesignSource<Collector> real = (DesignSource<Collector>) design.collector().source();
    Consumer<Declaration<Collector>> declare =
        it -> {
          real.declare().accept(it);
          BiFunction<Collector, Design, Probe> own = it.probe;
          it.probe(
              (faulty, each) ->
                  new Relay(
                      faulty,
                      own.apply(inside(faulty), each).completedBy(real, inside(faulty), it.answers),
                      renaming));
          change.accept(it);
        };
    DesignSource<Collector> tampered =
        new DesignSource<>(
            real.name(),
            real.origin(),
            real.isBuiltIn(),
            real.spec(),
            declare,
            real.build().andThen(fault),
            faulty -> real.isCollecting().test(inside(faulty)),
            (faulty, graph, variables) -> {},
            real.admit());
    return new Design(
        DesignSpace.of(tampered, null), design.settings(), design.parts(), design.tasks());
  }

  private static Collector inside(Collector faulty) {
    return faulty instanceof Faults.Wrapper wrapper ? wrapper.real : faulty;
  }

  private static final class Relay extends Probe {
    private final Probe real;
    private final UnaryOperator<Renaming> renaming;

    Relay(Collector faulty, Probe real, UnaryOperator<Renaming> renaming) {
      super(faulty);
      this.real = real;
      this.renaming = renaming;
    }

    @Override
    protected void describe(Map<String, Value> variables) {
      variables.putAll(real.state().variables());
    }

    @Override
    public boolean satisfies(Property invariant) {
      return real.satisfies(invariant);
    }

    @Override
    public boolean shows(Situation situation, String action) {
      return real.shows(situation, action);
    }

    @Override
    public Optional<Renaming> renaming() {
      return real.renaming().map(renaming);
    }
  }
}
