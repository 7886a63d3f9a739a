package org.gcverify.collectors.hierarchical;

import static java.util.Objects.requireNonNull;
import static org.gcverify.common.result.Property.NO_FREE_TOUCHED;

import java.util.List;
import org.gcverify.collectors.racing.RacingPlugin;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.result.Property;
import org.gcverify.common.settings.Setting;
import org.gcverify.common.settings.Settings;
import org.gcverify.common.tla.Value;
import org.gcverify.conformance.design.Declaration;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Parts;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Sizing;
import org.gcverify.impl.racing.RacingHeaplets;

/** Heaplets with processors=many: each collector has a processor, so there are no schedules. */
final class HierarchicalOnMany extends RacingPlugin {
  private static final List<String> OF_A_HEAPLET = List.of(Parts.NAME, "parent", "objects");

  HierarchicalOnMany() {
    super("hierarchical");
  }

  @Override
  public void declare(Declaration<RacingHeaplets> it) {
    super.declare(it);
    it.summary("A tree of heaplets whose collectors race with each other and with the program");
    it.paper(HierarchicalPlugin.PAPER);
    it.cite("RacingHeaplets", "added to Pizlo 3.2, 3.3, 3.6");
    it.parts(HierarchicalPlugin.HEAPLETS);
    it.inEffect("cycle-collector", "off");
    it.inEffect("page-size", 1);
    it.safeguards(
        safeguard(
            "pause-cas", "keeps two collectors from sharing one pause, which either could end"),
        safeguard("header-cas", "keeps one thread from writing an old header over another's bit"),
        Safeguard.of(
            "retest-in-use", NO_FREE_TOUCHED, "tests an object again once its page is held"),
        Safeguard.of(
            "retire-first", NO_FREE_TOUCHED, "retires an object before its hold count is tested"));
    provedUnderScBy(it, "RacingHeaplets", Design::hasEverySafeguard);
    it.properties(HierarchicalPlugin.ACYCLIC_GARBAGE_FREED);
    it.claimOnlyIf(Property.GARBAGE_EVENTUALLY_FREED, design -> false);
    it.remarks(
        design ->
            List.of(
                "With processors=many there is no cycle collector, so a garbage cycle across"
                    + " heaplets stays.",
                "It also differs from processors=one in this: the work list and the cross set are"
                    + " bits of the header, so there are no monitors; a page has one object; every"
                    + " collector scans the globals; each deletion retires its object first; and"
                    + " there are no schedules or priorities."));
    it.variants(design -> List.of(small(design), design.with("slots", 1)));
    it.validation(HierarchicalOnMany::validate);

    it.blueprint(
        (design, words) -> {
          words.with("barrier", "deletion").with("root-scan", "atomic").with("allocate", "black");
          HierarchicalPlugin.putWords(HeapletLayout.of(design), words);
        });
    it.constants(
        (design, values) -> {
          HierarchicalPlugin.putConstants(HeapletLayout.of(design), values);
          values.put("Barrier", Value.of("deletion"));
          values.put("RootScan", Value.of("atomic"));
          values.put("AllocateColour", Value.of("black"));
        });
  }

  /** One object, in the last heaplet. */
  private static Design small(Design design) {
    Design small = design.with("slots", 1);
    List<String> sizes = Sizing.objectSettings(design);
    for (int index = 0; index < sizes.size(); index++) {
      small = small.with(sizes.get(index), index + 1 == sizes.size() ? 1 : 0);
    }
    return small;
  }

  private static void validate(Design design) {
    requireNonNull(HeapletLayout.of(design));
    for (Settings heaplet : design.parts()) {
      for (Setting setting : HierarchicalPlugin.HEAPLETS.settings()) {
        Object value = heaplet.given().get(setting.name());
        if (!OF_A_HEAPLET.contains(setting.name())
            && value != null
            && !value.equals(setting.fallback())) {
          throw new BadInput(
              heaplet.placeOf(setting.name()),
              "a heaplet's " + setting.name() + " needs processors=one");
        }
      }
    }
  }
}
