package org.gcverify.collectors.treadmill;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gcverify.common.result.Property;
import org.gcverify.common.settings.Setting;
import org.gcverify.common.settings.Settings;
import org.gcverify.common.tla.Value;
import org.gcverify.conformance.design.Declaration;
import org.gcverify.conformance.design.JointProbe;
import org.gcverify.conformance.design.ModelDeclaration;
import org.gcverify.conformance.design.Probe;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.treadmill.PagedTreadmill;
import org.gcverify.impl.treadmill.Treadmill;

/** A {@link PagedTreadmill} in the terms of PagedTreadmill.tla. */
final class PagedProbe extends JointProbe {
  private final PagedTreadmill paged;
  private final PagesProbe pages;

  private PagedProbe(Probe ofHeap, Blueprint given) {
    super(ofHeap);
    this.paged = new PagedTreadmill((Treadmill) ofHeap.collector(), given, PagesProbe.sizes(given));
    this.pages = new PagesProbe(paged.pool(), PagesProbe.sizes(given));
  }

  static void declare(Declaration<?> whole) {
    whole.cite("PagedTreadmill", "Lim 4, 5");
    ModelDeclaration it =
        whole.jointModel(
            "PagedTreadmill",
            "The heap on its pages",
            Setting.toggle("paged", false, "whether the heap is also checked on its pages"),
            design -> design,
            (ofHeap, design) -> new PagedProbe(ofHeap, design.blueprint()));
    PagesProbe.declareSettings(it);
    whole.remarks(
        design -> design.settings().isOn("paged") ? List.of(roomIn(design.settings())) : List.of());
    it.properties(
        Property.invariant(
            "ReachableObjectsStay",
            "On the pages, each reachable object has words of its own, which are neither migrated"
                + " nor remapped."));
    it.constants(
        (design, values) ->
            values.put(
                "Off",
                Value.setOf(
                    Stream.of(
                            "write-barrier",
                            "rescan-stacks",
                            "final-pause",
                            "final-snapshot",
                            "claim-pages",
                            "mark-every-page",
                            "unlink-pages")
                        .filter(safeguard -> !design.settings().isOn(safeguard))
                        .map(Value::of))));
  }

  private static String roomIn(Settings given) {
    return "On the pages, the words that all objects share are %d, and the most that one asks for is %d."
        .formatted(
            given.number("frames") * given.number("page-words"), given.number("largest-object"));
  }

  @Override
  protected void describeOwn(Map<String, Value> state) {
    pages.describe(state);
    state.put(
        "at", Value.sequence(graph.globals() - 1, block -> Value.of(paged.addressOf(block) + 1)));
  }

  @Override
  public boolean satisfies(Property invariant) {
    BitSet taken = new BitSet();
    for (long rest = graph.reachable(); rest != 0; rest &= rest - 1) {
      int address = paged.addressOf(Long.numberOfTrailingZeros(rest));
      if (address < 0 || paged.pool().sizeAt(address) == 0 || taken.get(address)) {
        return false;
      }
      taken.set(address);
    }
    return pages.satisfies(PagesProbe.BLOCKS_DISJOINT)
        && pages.satisfies(PagesProbe.LIVE_PAGES_STAY);
  }
}
