package org.gcverify.impl.hierarchical;

import java.util.ArrayList;
import java.util.List;
import org.gcverify.impl.machine.Blueprint;

/** Builds a {@link Hierarchy} with its heaplets, under its scheduler. */
public final class HierarchyFactory implements Blueprint.Factory {
  @Override
  public Hierarchy build(Blueprint blueprint) {
    Protocol protocol =
        new Protocol(
            blueprint.switchedOff(Protocol.Part.values()),
            blueprint.choice("cross-test", Protocol.CrossTest.values()),
            blueprint.choice("descendant-scan", Protocol.DescendantScan.values()));
    boolean collectsCycles = blueprint.isOn("cycle-collector");
    Hierarchy hierarchy =
        new Hierarchy(
            blueprint.bounds(),
            protocol,
            blueprint.number("cross-slots"),
            blueprint.number("page-size"),
            collectsCycles);
    int heaplets = blueprint.number("heaplets");
    for (int index = 0; index < heaplets; index++) {
      int parent = blueprint.number("parent." + index);
      hierarchy.addHeaplet(
          blueprint.label("name." + index),
          parent < 0 ? null : hierarchy.heaplets().get(parent),
          blueprint.number("objects." + index));
    }
    List<Timing> timings = new ArrayList<>();
    for (int index = 0; index < heaplets + (collectsCycles ? 1 : 0); index++) {
      timings.add(
          new Timing(blueprint.text("schedule." + index), blueprint.number("priority." + index)));
    }
    new Scheduler(timings).govern(hierarchy, new Timing("", blueprint.number("mutator-priority")));
    return hierarchy;
  }
}
