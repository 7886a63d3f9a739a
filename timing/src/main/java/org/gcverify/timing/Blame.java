package org.gcverify.timing;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gcverify.common.input.Dimension;
import org.gcverify.common.result.Timings;

/** What each response time and each heap size is made of, and what each thread costs another. */
public final class Blame {
  private record Pair(String source, String victim) {}

  private final List<Timings.Row> parts = new ArrayList<>();
  private final Map<Pair, List<Timings.Amount>> pairs = new LinkedHashMap<>();

  /** A figure of a task or a heap, as the sum of some causes. The largest is listed first. */
  public void add(String victim, String figure, Dimension unit, Map<String, Double> causes) {
    double whole = causes.values().stream().mapToDouble(Double::doubleValue).sum();
    if (!Double.isFinite(whole)) {
      return;
    }
    causes.entrySet().stream()
        .filter(cause -> cause.getValue() > 0)
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .forEach(
            cause -> {
              Map<String, String> words = new LinkedHashMap<>();
              words.put("figure", figure);
              words.put("cause", cause.getKey());
              double part = cause.getValue();
              parts.add(
                  new Timings.Row(
                      victim,
                      List.of(
                          new Timings.Amount("amount", "amount", unit, part),
                          new Timings.Amount("share", "share", Dimension.SHARE, part / whole)),
                      words));
            });
  }

  /** The time that is taken from a job or a cycle, and its share of the time that was wanted. */
  public void addTime(String source, String victim, double time, double share) {
    add(source, victim, new Timings.Amount("time", "time taken", Dimension.TIME, time));
    add(source, victim, new Timings.Amount("share", "share", Dimension.SHARE, share));
  }

  /** It leaves out an amount that is nothing, or that has no bound. */
  public void add(String source, String victim, Timings.Amount amount) {
    if (amount.value() > 0 && Double.isFinite(amount.value())) {
      pairs.computeIfAbsent(new Pair(source, victim), unused -> new ArrayList<>()).add(amount);
    }
  }

  void addTo(Assessment assessment) {
    assessment.table(
        "interference",
        "What each costs another, in a job or in a cycle",
        pairs.entrySet().stream()
            .map(
                pair ->
                    new Timings.Row(
                        pair.getKey().source(),
                        pair.getValue(),
                        Map.of("victim", pair.getKey().victim())))
            .toList());
    assessment.table("blame", "Who is to blame", parts);
  }
}
