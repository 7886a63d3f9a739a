package org.gcverify.timing.recording;

import java.io.IOException;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Lines;
import org.gcverify.common.result.Limits;

/**
 * Reads the unified GC log of G1, ZGC or Shenandoah, as JDK 17 writes it. GCToolKit has no events
 * for Shenandoah, and few lines are needed.
 */
final class GcLog {
  private static final String NUMBER = "(\\d{1,18}(?:[.,]\\d{1,9})?)";
  private static final String SIZE = "(\\d{1,15}[BKMG])";
  private static final int LONGEST_READ = 400;

  private static final Pattern LINE =
      Pattern.compile("((?:\\[[^\\]]*+])++) *+(?:GC\\((\\d{1,9})\\) )?(.*)");
  private static final Pattern UPTIME = Pattern.compile("\\[ *" + NUMBER + "(s|ms|ns) *]");
  private static final Pattern DATE = Pattern.compile("\\[(\\d{4}-[^\\]]+)]");
  private static final DateTimeFormatter DATE_FORMAT =
      DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss.SSSZ");
  private static final Pattern DURATION = Pattern.compile(" " + NUMBER + "ms$");
  private static final Pattern CHANGE =
      Pattern.compile(" " + SIZE + "(?:\\(\\d+%\\))?->" + SIZE + "\\(");
  private static final Pattern REGIONS =
      Pattern.compile("(Eden|Survivor|Old) regions: (\\d{1,9})->(\\d{1,9}).*");
  private static final Pattern MARKED = Pattern.compile("Live: +- +" + SIZE + ".*");
  private static final Pattern UTILIZATION = Pattern.compile("(\\d{1,4})ms/" + NUMBER + "%");
  private static final Pattern AT_EXIT =
      Pattern.compile(
          "(?:(?:garbage-first heap|ZHeap) .*?used |.* committed, (?=\\w+ used))" + SIZE);

  private final Recording recording;
  private long highestId = -1;
  private double now = Double.NEGATIVE_INFINITY;

  // Of the collection that the lines are about.
  private String id = "";
  private double begun;
  private boolean isYoung;
  private boolean isRequested;

  GcLog(Recording recording) {
    this.recording = recording;
  }

  void read(Lines lines, Limits limits) throws IOException {
    while (lines.advance()) {
      Matcher line =
          LINE.matcher(
              new String(lines.buffer(), lines.start(), Math.min(lines.length(), LONGEST_READ))
                  .strip());
      if (!lines.isEnded()) {
        recording.warnings.add(
            "The log is cut off in line " + lines.number() + ", and is read up to there.");
      } else if (line.matches() && line.group(2) != null) {
        advanceTo(timeIn(line.group(1), lines), line.group(2), lines);
        take(line.group(3).strip());
      } else if (line.matches()) {
        takeOther(line.group(3), line.group(1), lines);
      }
      recording.requireWithin(limits, 0);
    }
  }

  /** A line that is about no one collection. */
  private void takeOther(String message, String decorations, Lines lines) {
    Matcher atExit = AT_EXIT.matcher(message);
    if (message.startsWith("Allocation Stall")) {
      recording.hasStalled = true;
    } else if (message.startsWith("Trigger: ")) {
      isRequested = message.contains("GC request");
      recording.hasStalled |= message.contains("Allocation Failure");
    } else if (!id.isEmpty() && atExit.lookingAt()) {
      recording.atExit = new Recording.Usage(timeIn(decorations, lines), size(atExit.group(1)));
    }
  }

  private void advanceTo(double time, String nextId, Lines lines) {
    // Threads' lines can be a little out of order.
    if (time < now - 1) {
      throw new BadInput(lines.place(), "the time goes back; give the log of one run, in order");
    }
    double last = now;
    now = time;
    if (!nextId.equals(id)) {
      long number = Long.parseLong(nextId);
      if (highestId >= 0 && number > highestId + 1) {
        recording.holes.add((last + time) / 2);
      }
      highestId = Math.max(highestId, number);
      id = nextId;
      begun = time;
    }
  }

  private static double timeIn(String decorations, Lines lines) {
    Matcher uptime = UPTIME.matcher(decorations);
    if (uptime.find()) {
      return number(uptime.group(1))
          / (uptime.group(2).equals("s") ? 1 : uptime.group(2).equals("ms") ? 1e3 : 1e9);
    }
    Matcher date = DATE.matcher(decorations);
    try {
      return OffsetDateTime.parse(date.find() ? date.group(1) : "", DATE_FORMAT)
              .toInstant()
              .toEpochMilli()
          / 1e3;
    } catch (DateTimeParseException absent) {
      throw new BadInput(
          lines.place(), "the line has no time; log with the decorator uptime, as by default");
    }
  }

  private void take(String message) {
    Matcher duration = DURATION.matcher(message);
    double length = duration.find() ? number(duration.group(1)) / 1e3 : 0;
    if (message.startsWith("Pause ") && duration.find(0)) {
      recording.pauses.add(new Recording.Pause(now - length, length));
    }
    if (message.startsWith("Pause ")) {
      isYoung = message.startsWith("Pause Young") && !message.contains("(Mixed)");
    }
    Matcher change = CHANGE.matcher(message);
    if (change.find()) {
      takeChange(message, length, size(change.group(1)), size(change.group(2)));
    } else {
      takeDetail(message);
    }
  }

  private void takeChange(String message, double length, double before, double after) {
    List<Recording.Freeing> all = recording.freeings;
    if (message.startsWith("Garbage Collection")) {
      if (recording.pauses.isEmpty()) {
        throw recording.refusal(
            "does not say when ZGC's cycles begin; log with -Xlog:gc*, and not -Xlog:gc");
      }
      recording.collector = "ZGC";
      all.add(new Recording.Freeing(Recording.Scope.WHOLE, begun, begun, now, before, after));
    } else if (message.startsWith("Concurrent cleanup")
        || message.startsWith("Pause Degenerated")) {
      recording.collector = "Shenandoah";
      // Only the last cleanup of a cycle shows what it has left.
      if (!all.isEmpty() && all.get(all.size() - 1).begun() == begun) {
        Recording.Freeing first = all.remove(all.size() - 1);
        all.add(
            new Recording.Freeing(
                Recording.Scope.PART,
                first.begun(),
                first.start(),
                first.end(),
                first.before(),
                first.after()));
      }
      Recording.Scope scope = isRequested ? Recording.Scope.REQUESTED : Recording.Scope.WHOLE;
      // The time for which the program waited is no part of a gap.
      double start = isRequested ? begun : now - length;
      all.add(new Recording.Freeing(scope, begun, start, now, before, after));
    } else if (message.startsWith("Pause ")) {
      recording.collector = message.contains("G1") ? "G1" : recording.collector;
      Recording.Scope scope =
          message.startsWith("Pause Full")
              ? Recording.Scope.WHOLE
              : message.startsWith("Pause Young") ? Recording.Scope.YOUNG : Recording.Scope.PART;
      all.add(new Recording.Freeing(scope, now - length, now - length, now, before, after));
    }
  }

  private void takeDetail(String message) {
    Matcher regions = REGIONS.matcher(message);
    Matcher marked = MARKED.matcher(message);
    if (isYoung && regions.matches()) {
      double before = number(regions.group(2));
      recording.evacuated += regions.group(1).equals("Eden") ? before : 0;
      recording.survived +=
          regions.group(1).equals("Eden")
              ? 0
              : number(regions.group(3)) - (regions.group(1).equals("Old") ? before : 0);
    } else if (marked.matches()) {
      recording.mostMarked = Math.max(size(marked.group(1)), recording.mostMarked);
    } else if (message.startsWith("MMU:")) {
      UTILIZATION
          .matcher(message)
          .results()
          .forEach(
              each ->
                  recording.ownUtilization.put(
                      number(each.group(1)) / 1e3, number(each.group(2)) / 100));
    }
  }

  private static double number(String text) {
    return Double.parseDouble(text.replace(',', '.'));
  }

  private static double size(String text) {
    return Math.scalb(
        number(text.substring(0, text.length() - 1)),
        10 * "BKMG".indexOf(text.charAt(text.length() - 1)));
  }
}
