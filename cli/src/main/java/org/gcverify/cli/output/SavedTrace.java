package org.gcverify.cli.output;

import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Trace;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.trace.ItfWriter;
import org.jspecify.annotations.Nullable;

/** A trace as the text of an ITF file, with a file name that no other trace has. */
public record SavedTrace(String name, String text) {
  /**
   * A design's counterexample or witness; or, without a design, any spec's counterexample.
   *
   * @param topic the property that it refutes, or what it is a witness of
   */
  public static SavedTrace of(Trace trace, @Nullable Design design, String topic, boolean refutes) {
    String text = ItfWriter.write(trace, design, refutes ? topic : null);
    String subject = design == null ? "spec" : design.collector().name();
    String plainTopic = StringUtils.left(topic.replaceAll("\\W+", "-"), 60);
    return new SavedTrace(
        "%s-%s-%s.itf.json".formatted(subject, plainTopic, Digests.shortOf(text)), text);
  }

  /** The counterexample of an outcome, if it has one. */
  public static Optional<SavedTrace> of(Outcome outcome, @Nullable Design design) {
    return outcome
        .property()
        .filter(unused -> outcome.isReplayable())
        .flatMap(property -> outcome.trace().map(trace -> of(trace, design, property, true)));
  }

  /** Its file, relative to a report. */
  public String inReport() {
    return "traces/" + name;
  }
}
