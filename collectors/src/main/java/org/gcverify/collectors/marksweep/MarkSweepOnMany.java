package org.gcverify.collectors.marksweep;

import org.gcverify.collectors.racing.RacingPlugin;
import org.gcverify.common.tla.Value;
import org.gcverify.conformance.design.Declaration;
import org.gcverify.conformance.design.Sizing;
import org.gcverify.impl.racing.RacingHeaplets;

/** Mark-sweep with processors=many: one heaplet, with any of the barriers and root scans. */
final class MarkSweepOnMany extends RacingPlugin {
  MarkSweepOnMany() {
    super("mark-sweep");
  }

  @Override
  public void declare(Declaration<RacingHeaplets> it) {
    it.summary("Mark-sweep beside the program, with a pause for the stacks");
    it.paper(KAUR);
    it.cite("RacingHeaplets", "Kaur 2.5");
    MarkSweepPlugin.declareChoices(it);
    super.declare(it);
    provedUnderScBy(
        it,
        "RacingHeaplets",
        design ->
            design.hasEverySafeguard()
                && design.settings().text("barrier").equals("deletion")
                && design.settings().text("root-scan").equals("atomic"));
    it.blueprint(
        (design, words) ->
            words
                .with("heaplets", 1)
                .withLabel("name.0", "")
                .with("parent.0", -1)
                .with("objects.0", Sizing.objectsOf(design)));
    it.constants(
        (design, values) -> {
          values.put("Parent", Value.sequence(1, root -> Value.of(0)));
          values.put("Home", Value.sequence(Sizing.objectsOf(design), block -> Value.of(1)));
        });
  }
}
