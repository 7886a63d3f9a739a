package org.gcverify.conformance.bindings;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.gcverify.conformance.design.Binding;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.design.SpecInstance;
import org.gcverify.impl.machine.Blueprint;

/**
 * A side model whose settings are the constants of its spec, and whose other safeguards are in the
 * set Off.
 *
 * @param name the collector that it is a part of
 * @param variant any settings under which it takes actions that it otherwise does not
 */
record SideModel(
    String name,
    String module,
    String summary,
    List<Setting> own,
    List<Safeguard> safeguards,
    List<Property> properties,
    Map<String, Object> variant,
    Function<Blueprint, Probe> probe)
    implements Binding {
  @Override
  public List<Setting> settings() {
    return PlainBinding.withToggles(own, safeguards);
  }

  @Override
  public List<Design> variants(Design design) {
    return List.of(design.with(variant));
  }

  @Override
  public SpecInstance spec(Design design, List<Property> checked) {
    return new SpecInstance(
        name, module, PlainBinding.constants(design.settings(), own, safeguards));
  }

  @Override
  public Probe instantiate(Design design) {
    Blueprint blueprint = new Blueprint();
    design.settings().asMap().forEach(blueprint::with);
    return probe.apply(blueprint);
  }
}
