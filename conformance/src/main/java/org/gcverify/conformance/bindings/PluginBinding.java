package org.gcverify.conformance.bindings;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.gcverify.conformance.api.Plugin;
import org.gcverify.conformance.api.Variables;
import org.gcverify.conformance.audit.Audit;
import org.gcverify.conformance.design.Admission;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.HeapGraph;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.design.Sizing;
import org.gcverify.conformance.design.SpecInstance;
import org.gcverify.conformance.design.Symmetry;
import org.gcverify.conformance.harness.Harness;
import org.gcverify.conformance.input.BadInput;
import org.gcverify.conformance.input.Place;
import org.gcverify.conformance.input.Spelling;
import org.gcverify.conformance.judge.Thrown;
import org.gcverify.conformance.result.Limits;
import org.gcverify.conformance.tla.State;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.machine.Bounds;
import org.gcverify.impl.machine.Collector;
import org.jspecify.annotations.Nullable;

/** Binds a user's {@link Plugin}. */
final class PluginBinding<C extends Collector> extends PlainBinding {
  private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9-]{0,39}");

  private final Plugin<C> plugin;
  private final Place place;
  private final Set<String> keysRead = ConcurrentHashMap.newKeySet();
  private final Map<Map<String, Object>, Audit.Findings> audits = new HashMap<>();

  /** Kept, since a refusal to build at other bounds is otherwise no fault. */
  private volatile @Nullable BadInput misread;

  PluginBinding(Plugin<C> plugin) {
    this.plugin = plugin;
    this.place = Place.of(plugin.getClass().getName());
    // For the classes beside it that are not yet in use.
    plugin
        .getClass()
        .getClassLoader()
        .setPackageAssertionStatus(
            StringUtils.defaultIfEmpty(plugin.getClass().getPackageName(), null), true);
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
  public List<String> remarks(Design design) {
    return plugin.freesAllGarbage()
        ? List.of()
        : List.of(
            "freesAllGarbage is false, so GarbageEventuallyFreed is not claimed, and a leak would"
                + " pass.");
  }

  @Override
  public boolean isBuiltIn() {
    return false;
  }

  @Override
  public synchronized Admission admit(Design design, Limits limits) {
    if (misread != null) {
      throw misread;
    }
    boolean isFirst = audits.isEmpty();
    Audit.Findings findings = audits.get(design.flattened());
    if (findings == null) {
      findings = Audit.of(plugin, design, limits);
      if (isFirst) {
        requireEachSafeguardRead(limits);
      }
      if (!limits.expired()) {
        audits.put(design.flattened(), findings);
      }
    }
    return new Admission(
        findings.changesSharedData() ? limits.withWorkers(1) : limits,
        findings.withoutAssertions().isEmpty()
            ? List.of()
            : List.of(
                "The assertions of "
                    + String.join(", ", findings.withoutAssertions())
                    + " were not checked. The JVM's -ea option enables them."));
  }

  /** One may be read only within a step, at other bounds, or when another is off. */
  private void requireEachSafeguardRead(Limits limits) {
    Design usual = Design.defaults(this);
    List<Design> others = new ArrayList<>(List.of(usual));
    others.addAll(Sizing.oneMoreOfEach(usual));
    ownSafeguards().forEach(each -> others.add(each.removeFrom(usual)));
    Set<String> unread = new TreeSet<>(plugin.safeguards().keySet());
    for (Design other : others) {
      if (!keysRead.containsAll(unread)) {
        Audit.of(plugin, other, limits);
      }
    }
    unread.removeAll(keysRead);
    if (!unread.isEmpty() && !limits.expired()) {
      throw new BadInput(
          place,
          "the safeguard %s is declared, but the collector never reads it with Blueprint.isOn"
              .formatted(BadInput.quote(unread.iterator().next())));
    }
  }

  private void hearRead(String key, boolean isDeclared) {
    if (!isDeclared) {
      String advice =
          Spelling.nearest(key, plugin.safeguards().keySet())
              .map(near -> "; the nearest that it declares is " + BadInput.quote(near))
              .orElse("");
      misread =
          new BadInput(
              place,
              "the collector reads the safeguard "
                  + BadInput.quote(key)
                  + ", which safeguards() does not declare"
                  + advice);
      throw misread;
    }
    keysRead.add(key);
  }

  /** A fault outside any step has no trace. */
  private <T> T call(String method, Supplier<T> code) {
    try {
      return code.get();
    } catch (RuntimeException | Error thrown) {
      throw new BadInput(place, method + " " + Thrown.describe(Thrown.ofStep(thrown)));
    }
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
    Blueprint blueprint = blueprint(design).orElseThrow().reportReadsTo(this::hearRead);
    C collector = call("build", () -> requireNonNull(plugin.build(blueprint), "it gives null"));
    requireBounds(collector.machine().bounds(), blueprint.bounds());
    HeapGraph graph = new HeapGraph(collector);
    return new Probe() {
      @Override
      public Collector collector() {
        return collector;
      }

      @Override
      public State state() {
        Described variables = new Described(graph, graph.variables());
        return call(
            "describe",
            () -> {
              plugin.describe(collector, variables);
              return new State(variables.values());
            });
      }

      @Override
      public boolean satisfies(Property invariant) {
        throw new IllegalArgumentException(invariant.name());
      }

      @Override
      public long cyclesUnderWay() {
        return call("isCollecting", () -> plugin.isCollecting(collector)) ? 1 : 0;
      }
    };
  }

  /**
   * A collector may add blocks or roots of its own. With fewer, a verdict would name false bounds.
   */
  private void requireBounds(Bounds built, Bounds asked) {
    Map<String, ToIntFunction<Bounds>> bounds =
        Map.of(
            "objects",
            Bounds::objects,
            "fields",
            Bounds::fields,
            "globals",
            Bounds::globals,
            "mutators",
            Bounds::mutators,
            "slots",
            Bounds::slots);
    new TreeMap<>(bounds)
        .forEach(
            (name, bound) -> {
              if (bound.applyAsInt(built) < bound.applyAsInt(asked)) {
                throw new BadInput(
                    place,
                    "its machine has %s=%d where %d is asked for; build it with Blueprint.bounds"
                        .formatted(name, bound.applyAsInt(built), bound.applyAsInt(asked)));
              }
            });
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
