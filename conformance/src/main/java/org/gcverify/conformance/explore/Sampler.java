package org.gcverify.conformance.explore;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.gcverify.common.result.Limits;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.gcverify.common.result.Trace;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Models;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.explorer.CutOff;
import org.gcverify.explorer.Findings;
import org.gcverify.explorer.sampling.RandomSteps;
import org.gcverify.explorer.sampling.Sample;
import org.gcverify.explorer.sampling.Sampling;
import org.gcverify.explorer.sampling.Walk;
import org.gcverify.explorer.symbolic.Symbolic;

/**
 * Hunts for a counterexample at bounds that cannot be exhausted, and so never passes a design. Each
 * run is {@linkplain RandomSteps random}, and some end in a search of a {@link Narrowing}.
 */
public final class Sampler implements Sampling.Strategy {
  private static final int ONE_SEARCH_IN = 128;
  private static final int FEWEST_STATES = 1 << 16;
  private static final int MOST_STATES = 1 << 21;

  /** With this much work, a symbolic search of routines gets far deeper. */
  private static final int FEWEST_FOR_SYMBOLIC = 1 << 17;

  /** The twin is a subject like the system's, for a search to work on. */
  private record Model(
      Design design,
      List<Property> own,
      SampledSystem system,
      Walk walk,
      RandomSteps steps,
      Subject twin) {
    static Model of(Design model, List<Property> properties) {
      List<Property> own = Models.judgedBy(model, properties);
      SampledSystem system = new SampledSystem(new Subject(model, own));
      Walk walk = new Walk(system);
      return new Model(model, own, system, walk, new RandomSteps(walk), new Subject(model, own));
    }

    /** From the first state. If it finds a violation, the walk goes there. */
    void searchSymbolically(Narrowing narrowing, int mostStates, Limits limits) {
      WatchedSystem part = new NarrowedWords(new Subject(design, own), narrowing);
      Findings found =
          new Symbolic(new SampledSystem(new Subject(design, own)), mostStates)
              .run(List.of(part), limits);
      if (found.cutOff().equals(Optional.of(CutOff.MEMORY))) {
        throw new OutOfMemoryError();
      }
      found.counterexample().ifPresent(walk::retrace);
    }
  }

  // The heap's is the last.
  private final List<Model> models;
  private final int mostNearby;
  private final Limits limits;

  private Sampler(List<Model> models, int mostNearby, Limits limits) {
    this.limits = limits;
    this.models = models;
    this.mostNearby = mostNearby;
  }

  /** Checks properties that are all {@linkplain Property#isOfOneState of one state}. */
  public static Outcome sample(
      Design design, List<Property> properties, Sample sample, Limits limits) {
    if (!properties.stream().allMatch(Property::isOfOneState)) {
      throw new IllegalArgumentException("a finite run cannot judge all of " + properties);
    }
    List<Design> judging = Models.judging(design, properties);

    Limits quiet = new Limits(limits.deadline(), 1, null, line -> {});
    Map<SampledSystem, Sampler> byHeap = new LinkedHashMap<>();
    while (byHeap.size() < limits.workers()) {
      List<Model> own = judging.stream().map(each -> Model.of(each, properties)).toList();
      byHeap.put(own.get(own.size() - 1).system(), new Sampler(own, sample.mostNearby(), quiet));
    }
    Sampling<SampledSystem> sampling =
        new Sampling<>(sample, heap -> requireNonNull(byHeap.get(heap)));
    Findings found = sampling.run(List.copyOf(byHeap.keySet()), limits);
    if (found.counterexample().isEmpty()) {
      return found.describe(Outcome.inconclusive(found.cutOff().orElseThrow().words()));
    }
    String failed =
        String.format(
            Locale.ROOT, "Run %,d of seed %d fails.", sampling.failingRun() + 1, sample.seed());
    Function<Trace, String> summary =
        trace -> failed + " It has been cut to " + trace.length() + "; a shorter one may exist.";
    SampledSystem failing = (SampledSystem) sampling.failingSystem();
    return found.describe(failing.violation(found.counterexample().get(), summary));
  }

  @Override
  public Walk run(SplittableRandom random, BooleanSupplier isNeedless) {
    // Side models are small, so the heap's gets most of the runs.
    int last = models.size() - 1;
    Model model = models.get(last > 0 && random.nextInt(4) == 0 ? random.nextInt(last) : last);
    model.walk().restart();
    boolean searches = random.nextInt(ONE_SEARCH_IN) == 0;
    boolean hasRoutines = model.twin().probe().threads().isPresent();
    if (hasRoutines && !searches && random.nextBoolean()) {
      model.steps().takeInBursts(random);
    } else if (!searches || random.nextInt(4) == 0) {
      model.steps().take(random);
    }
    if (searches && model.walk().isSound()) {
      // Twice the size is drawn about half as often, so each gets a like share of the time.
      int mostStates = FEWEST_STATES;
      while (mostStates < MOST_STATES && random.nextInt(5) < 3) {
        mostStates *= 2;
      }
      mostStates = Math.min(mostStates, mostNearby);
      Narrowing narrowing = new Narrowing(model.system(), random);
      if (hasRoutines && mostStates >= FEWEST_FOR_SYMBOLIC) {
        model.searchSymbolically(narrowing, 2 * mostStates, limits);
      } else {
        model.twin().restore(model.system().subject().image());
        new NarrowedSystem(model.twin(), narrowing).search(mostStates, isNeedless, model.walk());
      }
    }
    return model.walk();
  }
}
