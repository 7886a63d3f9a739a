package org.gcverify.collectors.large;

import java.util.List;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import net.jqwik.api.lifecycle.PerProperty;
import org.gcverify.impl.hierarchical.HeapletCollector;
import org.gcverify.impl.hierarchical.Hierarchy;
import org.gcverify.impl.hierarchical.Protocol;
import org.gcverify.impl.machine.Bounds;

class HierarchyOnLargeHeapsTest {
  @Provide
  Arbitrary<RandomProgram> programs() {
    return RandomProgram.any();
  }

  @Property(seed = "1", tries = 60)
  @Tag("thorough")
  void theRepairedProtocolKeepsWhatIsLiveAndFreesTheRest(
      @ForAll("programs") RandomProgram program) {
    LongRun run = new LongRun(tree(Protocol.REPAIRED, 1000));
    program.runOn(run);
    run.assertAllGarbageIsFreedWithin(12);
  }

  @Property(seed = "1", tries = 2000, shrinking = ShrinkingMode.FULL)
  @PerProperty(MustFailAndShrink.class)
  void figure8sBarrierIsFoundAndShrunk(@ForAll("programs") RandomProgram program) {
    program.runOn(
        new LongRun(
            tree(
                new Protocol(
                    List.of(), Protocol.CrossTest.FIGURE_8, Protocol.DescendantScan.IN_USE),
                3)));
  }

  /** A root with two children, one of which has a child. The cross set's array overflows. */
  private static Hierarchy tree(Protocol protocol, int each) {
    Hierarchy hierarchy = new Hierarchy(new Bounds(4 * each, 2, 2, 5, 4), protocol, 3, 16, true);
    HeapletCollector root = hierarchy.addHeaplet("root", null, each);
    HeapletCollector left = hierarchy.addHeaplet("left", root, each);
    hierarchy.addHeaplet("right", root, each);
    hierarchy.addHeaplet("leaf", left, each);
    return hierarchy;
  }
}
