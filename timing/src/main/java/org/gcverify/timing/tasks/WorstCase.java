package org.gcverify.timing.tasks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gcverify.common.input.Dimension;
import org.gcverify.common.result.Timings;

/**
 * Who has the processor from the release of a task's worst job to its end, or to its deadline if
 * there is no bound.
 */
final class WorstCase {
  static final String UNFOLLOWED = "too many turns to follow";

  private static final int MOST_TURNS = 100_000;
  private static final int MOST_ROWS = 24;
  private static final int MOST_POINTS = 400;

  /** Its times count from the release. Several collectors may share one. */
  private record Turn(List<String> takers, long from, long to) {}

  private final Response response;
  private final List<Turn> turns = new ArrayList<>();
  private final long release;
  private final long end;

  /** For each task of the level, the time that it has had. */
  private final long[] served;

  private long now;

  WorstCase(Response response) {
    this.response = response;
    this.release = response.job * response.task.period();
    this.end = release + (response.isBounded() ? response.time() : response.task.deadline());
    this.served = new long[response.level.size()];
    Interference.Blocking blocking =
        response.interference.blockingOf(response.task).orElse(new Interference.Blocking("", 0));
    long blocked = 0;
    for (int count = 0; now < end && count < MOST_TURNS; count++) {
      List<String> collectors = response.quanta.takersAt(response.start, now);
      long most = Math.min(end - now, response.quanta.restOfQuantum(now));
      if (!collectors.isEmpty()) {
        add(collectors, most);
      } else if (blocked < blocking.time()) {
        blocked += add(List.of(blocking.cause()), Math.min(most, blocking.time() - blocked));
      } else {
        serveHighest(most);
      }
    }
    add(List.of(UNFOLLOWED), end - now);
  }

  /** A job pays for its allocation, and then works. */
  private void serveHighest(long most) {
    long untilRelease = most;
    for (int index = 0; index < served.length; index++) {
      Task task = response.level.get(index);
      long payment = Math.min(Long.MAX_VALUE / 2, response.interference.paymentOf(task));
      long cost = payment + task.work();
      if (served[index] / cost <= now / task.period()) {
        long done = served[index] % cost;
        String who = done < payment ? "the collector, for " + task.title() : task.title();
        served[index] +=
            add(List.of(who), Math.min(untilRelease, (done < payment ? payment : cost) - done));
        return;
      }
      untilRelease = Math.min(untilRelease, task.period() - now % task.period());
    }
    add(List.of("no one"), untilRelease);
  }

  private long add(List<String> takers, long length) {
    long from = Math.max(0, now - release);
    now += length;
    if (now - release > from) {
      boolean goesOn = !turns.isEmpty() && turns.get(turns.size() - 1).takers().equals(takers);
      long first = goesOn ? turns.remove(turns.size() - 1).from() : from;
      turns.add(new Turn(takers, first, now - release));
    }
    return length;
  }

  /** In seconds, which add up to the whole. */
  Map<String, Double> timeOfEach() {
    Map<String, Double> times = new LinkedHashMap<>();
    turns.forEach(turn -> addTo(times, turn));
    return times;
  }

  private static void addTo(Map<String, Double> times, Turn turn) {
    double each = Task.seconds(turn.to() - turn.from()) / turn.takers().size();
    turn.takers().forEach(who -> times.merge(who, each, Double::sum));
  }

  /** The middle of a long one is left out. */
  List<Timings.Row> rows() {
    List<Turn> shown = new ArrayList<>(turns);
    if (shown.size() > MOST_ROWS) {
      List<Turn> middle = shown.subList(MOST_ROWS / 2, shown.size() - MOST_ROWS / 2 + 1);
      Turn gap =
          new Turn(
              List.of(middle.size() + " more turns"),
              middle.get(0).from(),
              middle.get(middle.size() - 1).to());
      middle.clear();
      shown.add(MOST_ROWS / 2, gap);
    }
    return shown.stream().map(this::rowOf).toList();
  }

  private Timings.Row rowOf(Turn turn) {
    long deadline = response.task.deadline();
    boolean passesDeadline =
        turn.from() <= deadline && (deadline < turn.to() || turn.to() == end - release);
    return new Timings.Row(
        String.join(" and ", turn.takers()),
        List.of(
            new Timings.Amount("from", "from", Dimension.TIME, Task.seconds(turn.from())),
            new Timings.Amount("to", "to", Dimension.TIME, Task.seconds(turn.to()))),
        passesDeadline ? Map.of("event", "the deadline passes") : Map.of());
  }

  /** A curve rises while its thread runs. */
  Timings.Plot plot(String title) {
    Map<String, List<Timings.Point>> curves = new LinkedHashMap<>();
    timeOfEach()
        .forEach((who, all) -> curves.put(who, new ArrayList<>(List.of(new Timings.Point(0, 0)))));
    Map<String, Double> times = new LinkedHashMap<>();
    int stride = 1 + turns.size() / MOST_POINTS;
    IntStream.range(0, turns.size())
        .forEach(
            index -> {
              addTo(times, turns.get(index));
              double at = Task.seconds(turns.get(index).to());
              if ((turns.size() - 1 - index) % stride == 0) {
                curves.forEach(
                    (who, points) ->
                        points.add(new Timings.Point(at, times.getOrDefault(who, 0.0))));
              }
            });
    double deadline = Task.seconds(response.task.deadline());
    double top = times.values().stream().max(Double::compare).orElse(0.0);
    curves.put(
        "the deadline", List.of(new Timings.Point(deadline, 0), new Timings.Point(deadline, top)));
    return new Timings.Plot(
        title,
        new Timings.Axis("time since the release", Dimension.TIME, false),
        new Timings.Axis("time on the processor", Dimension.TIME, false),
        curves.entrySet().stream()
            .map(curve -> new Timings.Curve(curve.getKey(), curve.getValue()))
            .toList());
  }
}
