package org.gcverify.logs;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.result.Figure;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Ticker;

/**
 * Judges the event log of a collector that is written in any language. It reads the log once, and
 * keeps only the heap.
 */
public final class Validator {
  private static final int EVENTS_BETWEEN_CLOCK_READINGS = 1 << 14;

  private Validator() {}

  /** Stops at the first harm, and does not close the stream. */
  public static Outcome validate(InputStream log, Place place, Limits limits) {
    LogJudge judge = new LogJudge(place);
    Ticker ticker = new Ticker(limits);
    long events = 0;
    try {
      EventReader reader = new EventReader(log, place);
      for (Event event = reader.next(); event != null; event = reader.next()) {
        if (events % EVENTS_BETWEEN_CLOCK_READINGS == 0) {
          if (limits.expired()) {
            return judge
                .leftWhite()
                .orElse(Outcome.inconclusive("The time limit was reached."))
                .with(Figure.EVENTS, events);
          }
          ticker.tick("validate: %,d events", events);
        }
        events++;
        judge.apply(event);
      }
      Outcome outcome =
          judge.leftWhite().orElse(unrefuted(judge, events)).with(Figure.EVENTS, events);
      if (reader.wasCutOff()) {
        limits
            .progress()
            .accept("gcverify: warning: " + reader.place() + ": the log is cut off in this line");
        outcome.withNotes(
            List.of(
                "Warning: the log is cut off in line "
                    + reader.place().line()
                    + ", and is judged up to there."));
      }
      return outcome;
    } catch (LogJudge.Violation found) {
      return found.outcome.with(Figure.EVENTS, events);
    } catch (IOException failure) {
      throw BadInput.io(place, failure);
    }
  }

  private static Outcome unrefuted(LogJudge judge, long events) {
    if (events == 0) {
      return Outcome.inconclusive("The log has no event, so nothing was checked.");
    }
    List<String> held =
        new ArrayList<>(
            Property.names(
                List.of(
                    Property.NO_LIVE_FREED,
                    Property.NO_FREE_TOUCHED,
                    Property.CONTENTS_PRESERVED)));
    if (judge.markings() > 0) {
      held.add(LogJudge.MARKING_COMPLETE);
    }
    return Outcome.holds("Nothing fails in this one run.")
        .withHeld(held)
        .withNotes(judge.freed() == 0 ? List.of("The log frees nothing.") : List.of());
  }
}
