package org.gcverify.timing.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The analysis, against the textbook and against a search of every way to release small tasks. */
class ResponseTest {
  private static final Interference NONE = new Interference() {};

  private static Task task(int work, int period, int priority) {
    return new Task("t" + priority, period, period, work, priority, 0, 0, "");
  }

  private static List<Long> times(Interference interference, Task... tasks) {
    TaskSet all = new TaskSet(List.of(tasks));
    return all.all().stream()
        .map(task -> new Response(task, all, interference))
        .map(response -> response.isBounded() ? response.time() : -1)
        .toList();
  }

  private static Interference pauses(String pattern, int length) {
    return new Interference() {
      @Override
      public Quanta quantaAbove(Task task) {
        return new Quanta(
            length,
            pattern.chars().mapToObj(c -> c == 'R' ? List.of("gc") : List.<String>of()).toList());
      }
    };
  }

  @Test
  void withoutACollectorTheTimesAreTheTextbooks() {
    assertThat(times(NONE, task(3, 7, 3), task(3, 12, 2), task(5, 20, 1)))
        .containsExactly(3L, 6L, 20L);
  }

  /** Lehoczky's example, in which the first job takes 114. */
  @Test
  void aLaterJobOfABusyPeriodCanBeTheWorst() {
    assertThat(times(NONE, task(26, 70, 2), task(62, 100, 1))).containsExactly(26L, 118L);
  }

  @Test
  void anOverloadedOrStarvedTaskHasNoBound() {
    assertThat(times(NONE, task(3, 5, 2), task(3, 7, 1))).containsExactly(3L, -1L);
    assertThat(times(NONE, task(5, 5, 2), task(1, 1000, 1))).containsExactly(5L, -1L);
    assertThat(times(pauses("R-", 1), task(6, 10, 1))).containsExactly(-1L);
    assertThat(times(pauses("R", 1), task(1, 10, 1))).containsExactly(-1L);
  }

  @Test
  void equalsDelayEachOther() {
    Task other = new Task("other", 10, 10, 2, 1, 0, 0, "");

    assertThat(times(NONE, task(3, 10, 1), other)).containsExactly(5L, 5L);
  }

  @Test
  void blockingAndPaymentsCount() {
    Interference paying =
        new Interference() {
          @Override
          public long paymentOf(Task task) {
            return 1;
          }

          @Override
          public Optional<Blocking> blockingOf(Task task) {
            return Optional.of(new Blocking("below", 2));
          }
        };

    assertThat(times(paying, task(1, 6, 2), task(3, 20, 1))).containsExactly(4L, 10L);
  }

  private record Sample(String pattern, int length, Task[] tasks) {
    static Sample of(int seed) {
      Random random = new Random(seed);
      StringBuilder pattern = new StringBuilder("-");
      IntStream.range(0, random.nextInt(6))
          .forEach(at -> pattern.append("R---".charAt(random.nextInt(4))));
      Task[] tasks =
          IntStream.range(0, 1 + random.nextInt(3))
              .mapToObj(rank -> task(1 + random.nextInt(3), 4 + random.nextInt(9), 9 - rank))
              .toArray(Task[]::new);
      return new Sample(pattern.toString(), 1 + random.nextInt(2), tasks);
    }

    List<Long> searched() {
      return new EveryRelease(pattern, length, tasks).longestResponses();
    }
  }

  private static List<Sample> bounded() {
    return IntStream.range(0, 200)
        .mapToObj(Sample::of)
        .filter(each -> !times(pauses(each.pattern, each.length), each.tasks).contains(-1L))
        .toList();
  }

  @Test
  void itGivesJustTheLongestResponseThatAnyReleasesLeadTo() {
    assertThat(bounded()).hasSizeGreaterThan(100);
    for (Sample each : bounded()) {
      Interference pauses = pauses(each.pattern, each.length);
      assertThat(times(pauses, each.tasks)).isEqualTo(each.searched());
      for (Task task : each.tasks) {
        Response response = new Response(task, new TaskSet(List.of(each.tasks)), pauses);
        WorstCase worst = new WorstCase(response);
        List<Double> parts = new ArrayList<>(worst.timeOfEach().values());
        assertThat(parts.stream().mapToDouble(part -> 1e12 * part).sum())
            .isCloseTo(response.time(), within(1e-6));
        assertThat(worst.rows()).last().matches(row -> row.name().equals(task.title()));
      }
    }
  }

  @Test
  void theSearchCatchesAnAnalysisThatMissesAQuantum() {
    assertThat(bounded())
        .anyMatch(
            each ->
                !times(pauses(each.pattern.replaceFirst("R", "-"), each.length), each.tasks)
                    .equals(each.searched()));
  }
}
