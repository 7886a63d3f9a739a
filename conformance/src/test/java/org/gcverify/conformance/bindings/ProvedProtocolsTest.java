package org.gcverify.conformance.bindings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.gcverify.conformance.Designs;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.result.Outcome;
import org.gcverify.conformance.result.Verdict;
import org.gcverify.conformance.tlc.DesignCheck;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each collector that cites a theorem refines the theorem's protocol. */
class ProvedProtocolsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "mark-sweep slots=1",
        "mark-sweep slots=1 barrier=insertion root-scan=rescan allocate=white",
        "mark-sweep slots=1 barrier=hybrid root-scan=per-thread",
        "metronome objects=1 globals=1 slots=1",
        "syncopation objects=1 globals=1 slots=1",
        "hierarchical slots=1 cycle-priority=1 heaplet.root.priority=2 mutator-priority=1",
        "refcount slots=1 globals=1"
      })
  void aSoundDesignRefinesIt(String words) {
    Design design = Designs.design(words);
    Outcome outcome =
        DesignCheck.check(design, List.of(Property.REFINES_PROTOCOL), Designs.TWO_WORKERS);

    assertThat(design.collector().theorem(design)).isPresent();
    assertThat(outcome.verdict()).as(outcome.summary()).isEqualTo(Verdict.HOLDS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mark-sweep barrier=read root-scan=per-thread",
        "metronome fix-stacks=off",
        "hierarchical cycle-collector=off cross-barrier=off",
        "refcount sticky-counts=off count-limit=1"
      })
  void anUnsoundDesignDoesNot(String words) {
    Design design = Designs.design(words);

    assertThat(design.collector().theorem(design)).isEmpty();
    assertThat(
            DesignCheck.check(design, List.of(Property.REFINES_PROTOCOL), Designs.ONE_WORKER)
                .property())
        .contains("RefinesProvedProtocol");
  }
}
