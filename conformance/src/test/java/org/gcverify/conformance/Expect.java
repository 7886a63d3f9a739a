package org.gcverify.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.gcverify.conformance.conform.Conformance;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.conformance.explore.Explorer;
import org.gcverify.conformance.input.Place;
import org.gcverify.conformance.result.Figure;
import org.gcverify.conformance.result.Outcome;
import org.gcverify.conformance.result.Trace;
import org.gcverify.conformance.result.Verdict;
import org.gcverify.conformance.tlc.DesignCheck;
import org.junit.jupiter.api.Named;

/** What every collector's tests ask of the engines. */
public final class Expect {
  private Expect() {}

  /** The Java takes exactly the edges of TLC's graph. */
  public static void conforms(Design design) {
    Outcome outcome = Conformance.replayGraph(design, Designs.TWO_WORKERS);
    assertThat(outcome.verdict())
        .as("%s %s", outcome.summary(), outcome.explanation())
        .isEqualTo(Verdict.HOLDS);
    assertThat(outcome.figures().get(Figure.EDGES_REPLAYED))
        .isEqualTo(outcome.figures().get(Figure.EDGES));
  }

  /** The explorer finds nothing, liveness included. */
  public static void holdsOnJava(Design design) {
    List<Property> claims = design.claims().stream().filter(Property::isJudgedOnJava).toList();
    Outcome outcome = Explorer.explore(design, claims, Designs.TWO_WORKERS);
    assertThat(outcome.held())
        .as("%s %s", outcome.property(), outcome.summary())
        .containsExactlyInAnyOrderElementsOf(Property.names(claims));
  }

  /** A property fails on the Java, and on the spec along the same run; with -Ddeep, unguided. */
  public static Trace refuted(Design design, Property property) {
    Outcome onJava = Explorer.explore(design, List.of(property), Designs.TWO_WORKERS);
    assertThat(onJava.property()).as(onJava.summary()).contains(property.name());
    Trace run = onJava.trace().orElseThrow();
    Outcome onSpec =
        Designs.DEEP
            ? DesignCheck.check(design, List.of(property), Designs.ONE_WORKER)
            : DesignCheck.checkAlong(run, design, property, Designs.ONE_WORKER);
    assertThat(onSpec.property()).as(onSpec.summary()).contains(property.name());
    assertThat(onSpec.confirmedOnJava()).as("%s", onSpec.notes()).contains(true);
    if (!run.loops()) {
      assertThat(onSpec.trace().orElseThrow().steps()).hasSameSizeAs(run.steps());
    }
    return run;
  }

  public static Trace refuted(String words, String property) {
    Design design = Designs.design(words);
    return refuted(design, design.property(property, Place.NOWHERE));
  }

  public static void necessary(Safeguard safeguard, Design design) {
    refuted(safeguard.removeFrom(safeguard.stress(design)), safeguard.keeps());
  }

  public static Stream<Named<Safeguard>> safeguardsOf(String collector) {
    return Designs.design(collector).collector().safeguards().stream()
        .map(each -> Named.of(each.setting(), each));
  }
}
