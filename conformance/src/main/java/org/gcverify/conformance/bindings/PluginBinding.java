package org.gcverify.conformance.bindings;

import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gcverify.conformance.api.Plugin;
import org.gcverify.conformance.api.Variables;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.HeapGraph;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.design.SpecInstance;
import org.gcverify.conformance.design.Symmetry;
import org.gcverify.conformance.harness.Harness;
import org.gcverify.conformance.input.BadInput;
import org.gcverify.conformance.input.Place;
import org.gcverify.conformance.tla.State;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Collector;

/** Binds a user's {@link Plugin}. */
final class PluginBinding<C extends Collector> extends PlainBinding {
  private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9-]{0,39}");

  private final Plugin<C> plugin;
  private final Place place;

  PluginBinding(Plugin<C> plugin) {
    this.plugin = plugin;
    this.place = Place.of(plugin.getClass().getName());
    for (String name :
        Stream.concat(Stream.of(plugin.name()), plugin.safeguards().keySet().stream()).toList()) {
      if (!NAME.matcher(name).matches()) {
        throw new BadInput(
            place,
            "a name has up to 40 lower-case letters, digits and '-', unlike "
                + BadInput.quote(name));
      }
    }
    if (settings().stream().map(Setting::name).distinct().count() < settings().size()
        || !Collections.disjoint(
            plugin.safeguards().keySet(), List.of("blocks", Blueprint.FACTORY, Harness.PLANT))) {
      throw new BadInput(
          place, "a safeguard has a name that gcverify uses, such as that of a bound");
    }
    if (plugin
        .spec()
        .filter(
            module ->
                !module.matches("\\w+") || plugin.getClass().getResource(module + ".tla") == null)
        .isPresent()) {
      throw new BadInput(
          place,
          "there is no resource "
              + BadInput.quote(plugin.spec().orElseThrow() + ".tla")
              + " beside the class");
    }
  }

  @Override
  public String name() {
    return plugin.name();
  }

  @Override
  public String summary() {
    return "The collector of " + place;
  }

  @Override
  List<Setting> own() {
    return List.of();
  }

  @Override
  List<Safeguard> ownSafeguards() {
    return new TreeMap<>(plugin.safeguards())
        .entrySet().stream()
            .map(each -> guard(each.getKey(), Property.NO_LIVE_FREED, each.getValue()))
            .toList();
  }

  @Override
  List<Property> ownProperties() {
    return List.of();
  }

  @Override
  Class<? extends Blueprint.Factory> factory() {
    return plugin.getClass();
  }

  @Override
  public Symmetry symmetry(Design design) {
    return Symmetry.NONE;
  }

  @Override
  public boolean hasSpec() {
    return plugin.spec().isPresent();
  }

  @Override
  public boolean claims(Design design, Property property) {
    return (hasSpec() || property.isJudgedOnJava())
        && (plugin.freesAllGarbage() || !property.equals(Property.GARBAGE_EVENTUALLY_FREED));
  }

  @Override
  public SpecInstance spec(Design design, List<Property> checked) {
    return new SpecInstance(
        plugin.getClass(),
        "",
        plugin.spec().orElseThrow(),
        super.spec(design, checked).constants());
  }

  @Override
  public Probe instantiate(Design design) {
    C collector = plugin.build(blueprint(design).orElseThrow());
    HeapGraph graph = new HeapGraph(collector);
    return new Probe() {
      @Override
      public Collector collector() {
        return collector;
      }

      @Override
      public State state() {
        Described variables = new Described(graph, graph.variables());
        plugin.describe(collector, variables);
        return new State(variables.values());
      }

      @Override
      public boolean satisfies(Property invariant) {
        throw new IllegalArgumentException(invariant.name());
      }

      @Override
      public long cyclesUnderWay() {
        return plugin.isCollecting(collector) ? 1 : 0;
      }
    };
  }

  private record Described(HeapGraph graph, SortedMap<String, Value> values) implements Variables {
    @Override
    public void number(String name, int value) {
      values.put(name, Value.of(value));
    }

    @Override
    public void truth(String name, boolean value) {
      values.put(name, Value.of(value));
    }

    @Override
    public void word(String name, String value) {
      values.put(name, Value.of(value));
    }

    @Override
    public void reference(String name, int address) {
      values.put(name, graph.reference(address));
    }

    @Override
    public void blocks(String name, IntPredicate member) {
      values.put(name, graph.blocks(member));
    }

    @Override
    public void numberOfEachBlock(String name, IntUnaryOperator value) {
      values.put(name, graph.ofEachBlock(block -> Value.of(value.applyAsInt(block))));
    }
  }
}
