package org.gcverify.conformance.explore;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.gcverify.common.result.Figure;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Ticker;
import org.gcverify.common.result.Trace;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Models;
import org.gcverify.conformance.explore.Course.Failure;
import org.gcverify.conformance.judge.Judge;
import org.gcverify.conformance.judge.Subject;
import org.jspecify.annotations.Nullable;

/**
 * Hunts for a counterexample at bounds that cannot be exhausted, and so never passes a design. Each
 * run is {@linkplain RandomSteps random}, and some end in a search of a {@linkplain Corners
 * corner}. The earliest run that fails is reported, so the workers do not change the result.
 */
public final class Sampler {
  /** So many more are made after an invariant has failed, for the harm that it may lead to. */
  private static final int RUNS_FOR_A_GRAVER_FAILURE = 2_000;

  private static final int ONE_SEARCH_IN = 128;
  private static final int FEWEST_STATES = 1 << 16;
  private static final int MOST_STATES = 1 << 21;

  private final Sample sample;
  private final Limits limits;
  private final Ticker ticker;
  private final List<Hunter> hunters;
  private final AtomicLong begun = new AtomicLong();
  private final AtomicLong finished = new AtomicLong();
  private volatile long wanted;
  private @Nullable Failure found;
  private long foundIn;

  private record Hunter(Course course, RandomSteps steps, Corners corners) {
    static Hunter of(Design design, List<Property> properties) {
      Course course = new Course(design, properties);
      return new Hunter(
          course, new RandomSteps(course), new Corners(course, new Subject(design, properties)));
    }
  }

  private Sampler(Design design, List<Property> properties, Sample sample, Limits limits) {
    this.sample = sample;
    this.limits = limits;
    this.ticker = new Ticker(limits);
    this.hunters =
        Stream.generate(() -> Hunter.of(design, properties)).limit(limits.workers()).toList();
    this.wanted = Math.floorDiv(sample.runs() - 1 - sample.first(), sample.stride()) + 1;
  }

  /** Checks properties that are all {@linkplain Property#isOfOneState of one state}. */
  public static Outcome sample(
      Design design, List<Property> properties, Sample sample, Limits limits) {
    if (!properties.stream().allMatch(Property::isOfOneState)) {
      throw new IllegalArgumentException("a finite run cannot judge all of " + properties);
    }
    return Models.each(
        design, properties, (model, own) -> new Sampler(model, own, sample, limits).run());
  }

  private Outcome run() {
    String shortfall = "No run of the sample fails, and a sample cannot show that none would.";
    try (Crew crew = new Crew(hunters.size())) {
      crew.together(worker -> hunt(hunters.get(worker)));
    } catch (OutOfMemoryError exhausted) {
      shortfall = "Memory ran out; the JVM's -Xmx option gives it more.";
    }
    return found == null
        ? Outcome.inconclusive(shortfall).with(Figure.RUNS, finished.get())
        : counterexample(found).with(Figure.RUNS, foundIn + 1);
  }

  private void hunt(Hunter hunter) {
    try {
      for (long run = begun.getAndIncrement(); !isNeedless(run); run = begun.getAndIncrement()) {
        make(run, hunter);
        weigh(run, hunter.course());
      }
    } catch (RuntimeException | Error thrown) {
      // The other workers stop too.
      wanted = 0;
      throw thrown;
    }
  }

  private boolean isNeedless(long run) {
    return run >= wanted || limits.expired();
  }

  private void make(long run, Hunter hunter) {
    SplittableRandom random =
        new SplittableRandom(new SplittableRandom(sample.seed()).nextLong() + numberOf(run))
            .split();
    hunter.course().restart();
    boolean searches = random.nextInt(ONE_SEARCH_IN) == 0;
    if (!searches || random.nextInt(4) == 0) {
      hunter.steps().take(random);
    }
    if (searches && hunter.course().failure() == null && !hunter.course().isOver()) {
      // Twice the size is drawn about half as often, so each gets a like share of the time.
      int mostStates = FEWEST_STATES;
      while (mostStates < MOST_STATES && random.nextInt(5) < 3) {
        mostStates *= 2;
      }
      hunter.corners().search(random, mostStates, () -> isNeedless(run));
    }
  }

  private long numberOf(long run) {
    return sample.first() + run * sample.stride();
  }

  private synchronized void weigh(long run, Course course) {
    ticker.tick("sampler: %,d runs", finished.incrementAndGet());
    Failure failure = course.failure();
    if (failure == null || run >= wanted) {
      return;
    }
    boolean isGravest = course.isGravest(failure.violated());
    wanted = Math.min(wanted, run + 1 + (isGravest ? 0 : RUNS_FOR_A_GRAVER_FAILURE));
    if (found == null
        || isGravest
        || foundIn >= wanted
        || (run < foundIn && !course.isGravest(found.violated()))) {
      found = failure;
      foundIn = run;
    }
  }

  private Outcome counterexample(Failure failure) {
    Course course = hunters.get(0).course();
    Trace trace = course.narrate(Shortener.shorten(course, failure, limits));
    Judge judge = course.subject.judge();
    Property violated = requireNonNull(judge.violation(), "a failing run does not fail again");
    String summary =
        String.format(
            Locale.ROOT,
            "Run %,d of seed %d fails. It has been cut to %s; a shorter one may exist.",
            numberOf(foundIn) + 1,
            sample.seed(),
            trace.length());
    return Outcome.violated(violated.name(), summary, trace)
        .withExplanation(List.of(judge.explain(violated)));
  }
}
