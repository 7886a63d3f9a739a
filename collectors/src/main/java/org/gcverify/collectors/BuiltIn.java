package org.gcverify.collectors;

import java.util.Optional;
import org.apache.commons.text.CaseUtils;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.api.Plugin;
import org.gcverify.conformance.design.Declaration;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.design.Symmetry;
import org.gcverify.impl.machine.Collector;

/** A plugin whose spec is in the folder of its name in specs/, and what several of them declare. */
public interface BuiltIn<C extends Collector> extends Plugin<C> {
  String KAUR = "Kaur: Garbage Collection in Real Time Systems (2009)";

  Safeguard WRITE_BARRIER =
      Safeguard.of(
          "write-barrier",
          Property.NO_LIVE_FREED,
          "keeps a mutator from hiding an object from the marker");

  Property WEAK_TRICOLOUR =
      Property.invariant(
          "WeakTricolour",
          "Every reachable white object hangs by white objects from something still to be"
              + " scanned.");

  @Override
  default Optional<String> spec() {
    return Optional.of(
        "/org/gcverify/specs/" + name() + "/" + CaseUtils.toCamelCase(name(), true, '-'));
  }

  /** For a spec that extends Tricolour or Snapshot. */
  default void marksAsKaur(Declaration<C> it) {
    it.paper(KAUR);
    it.cite("Snapshot", "Kaur 2.5");
    it.cite("Tricolour", "Kaur 2.5; Bacon 2");
    it.symmetry(design -> Symmetry.SLOTS_AND_THREADS);
  }
}
