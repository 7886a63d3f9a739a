package org.gcverify.explorer.symbolic;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcverify.explorer.TransitionSystem;

/**
 * Guesses an {@link Order} for the words that change, before there is a diagram to go by.
 *
 * <p>Each thread's place in its work is one level, with the words that go with it. The background
 * threads come first, so that the program's steps are saturated under each of their states. What
 * the threads share is at the bottom, with the words of a step close together.
 */
final class Ordering {
  // How much of a word a head must explain to take it. The program's heads have many more values.
  private static final double FOR_BACKGROUND = 0.1;
  private static final double FOR_PROGRAM = 0.7;

  /** Neighbours are one level if they have been seen with no more values together. */
  private static final int FEW_VALUES = 64;

  /** What it costs for a step to begin a level higher, against spanning one more. */
  private static final double HEIGHT = 3;

  /** Some words, and their place among the kinds of level. */
  private record Level(int rank, IntList words) {}

  private final WordSystem system;
  private final Statistics statistics;
  private final List<Case> steps;

  // The indexes of the steps that use each word, and of those of each thread.
  private final BitSet[] ofWord;
  private final BitSet[] ofThread;

  private final IntList unplaced;
  private final IntList[] heads;

  /** It goes by the cases that runs have met, since the rare ones would outnumber them. */
  Ordering(Rules rules, List<int[]> visited, Collection<Case> met) {
    this.system = rules.system;
    this.statistics = new Statistics(system.widths(), visited);
    this.steps =
        rules.cases.stream()
            .filter(met::contains)
            .filter(each -> !each.writes().isEmpty())
            .toList();
    int[] start = system.start();
    List<TransitionSystem.Label> labels = system.labels();
    this.ofWord = Stream.generate(BitSet::new).limit(start.length).toArray(BitSet[]::new);
    this.ofThread = Stream.generate(BitSet::new).limit(system.threads()).toArray(BitSet[]::new);
    for (int index = 0; index < steps.size(); index++) {
      ofThread[labels.get(steps.get(index).rule().subject).thread()].set(index);
      for (int word : steps.get(index).words().toArray()) {
        ofWord[word].set(index);
      }
    }
    this.unplaced =
        IntArrayList.toList(
            rules.cases.stream()
                .flatMap(each -> each.writes().stream())
                .filter(bits -> !bits.areIn(start))
                .mapToInt(Bits::word)
                .distinct()
                .sorted());
    this.heads = IntStream.range(0, ofThread.length).mapToObj(this::seedOf).toArray(IntList[]::new);
  }

  /** The word that most says where a thread is. The program's threads may have none. */
  private IntList seedOf(int thread) {
    IntList seed = new IntArrayList();
    Stream<Integer> written = writtenBy(thread).filter(unplaced::contains).boxed();
    Optional<Integer> best =
        system.isBackground(thread)
            ? written.max(
                Comparator.comparing((Integer word) -> isWrittenOnlyBy(thread, word))
                    .thenComparing(word -> uses(word, thread)))
            : written
                .filter(word -> uses(word, thread) > 0.7 * ofThread[thread].cardinality())
                .max(Comparator.comparing(word -> statistics.distinctValuesOf(IntList.of(word))));
    best.ifPresent(word -> seed.add(word.intValue()));
    unplaced.removeAll(seed);
    return seed;
  }

  private int uses(int word, int thread) {
    BitSet both = (BitSet) ofWord[word].clone();
    both.and(ofThread[thread]);
    return both.cardinality();
  }

  Order order(boolean pinsProgram) {
    growHeads();
    List<Level> levels = new ArrayList<>();
    int[] ranks = IntStream.range(-1, heads.length).map(this::rankOf).toArray();
    IntStream.range(0, heads.length)
        .filter(thread -> !heads[thread].isEmpty())
        .forEach(thread -> levels.add(new Level(ranks[thread + 1], heads[thread])));
    // A thread's words come after its head.
    unplaced.forEach(word -> levels.add(new Level(ranks[ownerOf(word) + 1] + 1, IntList.of(word))));
    List<IntList> merged = new ArrayList<>();
    int rank = -1;
    for (Level level : annealed(levels)) {
      IntList both =
          level.rank() == rank
              ? Layer.both(merged.get(merged.size() - 1), level.words())
              : IntList.of();
      if (!both.isEmpty()
          && statistics.fit(both)
          && statistics.distinctValuesOf(both) <= FEW_VALUES) {
        merged.set(merged.size() - 1, both);
      } else {
        merged.add(level.words());
      }
      rank = level.rank();
    }
    return new Order(
        merged.isEmpty() ? List.of(IntList.of()) : merged, pinnedOf(merged, pinsProgram));
  }

  /** All words down to the last head of a background thread, or else of any. */
  private IntSet pinnedOf(List<IntList> levels, boolean pinsProgram) {
    int count =
        IntStream.range(0, heads.length)
            .filter(thread -> pinsProgram || system.isBackground(thread))
            .map(thread -> levels.indexOf(heads[thread]) + 1)
            .max()
            .orElse(0);
    return IntOpenHashSet.toSet(levels.stream().limit(count).flatMapToInt(IntList::intStream));
  }

  /** Of the background threads, the one that changes most is highest. No thread's is lowest. */
  private int rankOf(int thread) {
    List<Integer> threads =
        IntStream.range(0, heads.length)
            .boxed()
            .sorted(
                Comparator.comparing(
                    each -> system.isBackground(each) ? -writtenBy(each).count() : 1))
            .toList();
    return 2 * (thread < 0 ? heads.length : threads.indexOf(thread));
  }

  private IntStream writtenBy(int thread) {
    return ofThread[thread].stream()
        .flatMap(step -> steps.get(step).writes().stream().mapToInt(Bits::word))
        .distinct();
  }

  /**
   * A head takes the words that only its background thread writes, and then those that it explains.
   */
  private void growHeads() {
    for (int thread = 0; thread < heads.length; thread++) {
      for (int word : unplaced.toIntArray()) {
        if (system.isBackground(thread) && isWrittenOnlyBy(thread, word)) {
          join(thread, word);
        }
      }
    }
    IntList[] cores = Stream.of(heads).map(IntArrayList::new).toArray(IntList[]::new);
    for (int word : unplaced.toIntArray()) {
      double[] scores =
          Stream.of(cores)
              .mapToDouble(
                  core ->
                      core.isEmpty() || !statistics.fit(Layer.both(core, IntList.of(word)))
                          ? 0
                          : statistics.dependence(word, core))
              .toArray();
      int best =
          IntStream.range(0, heads.length)
              .boxed()
              .max(Comparator.comparing(thread -> scores[thread]))
              .orElseThrow();
      boolean isClear =
          IntStream.range(0, heads.length)
              .allMatch(other -> other == best || scores[other] < scores[best] / 3);
      if (system.isBackground(best)
          ? isClear && scores[best] >= FOR_BACKGROUND
          : scores[best] >= FOR_PROGRAM) {
        join(best, word);
      }
    }
  }

  private boolean isWrittenOnlyBy(int thread, int word) {
    return !ofWord[word].isEmpty()
        && ofWord[word].stream()
            .allMatch(
                step ->
                    ofThread[thread].get(step)
                        || steps.get(step).writes().stream()
                            .noneMatch(bits -> bits.word() == word));
  }

  private void join(int thread, int word) {
    if (statistics.fit(Layer.both(heads[thread], IntList.of(word))) && !wouldLift(word, thread)) {
      heads[thread].add(word);
      unplaced.rem(word);
    }
  }

  /** Whether many steps of the program's other threads would then have to use a thread's head. */
  private boolean wouldLift(int word, int thread) {
    BitSet lifted = new BitSet();
    IntStream.range(0, heads.length)
        .filter(other -> other != thread && !system.isBackground(other))
        .forEach(other -> lifted.or(ofThread[other]));
    lifted.and(ofWord[word]);
    int all = lifted.cardinality();
    heads[thread].forEach(each -> lifted.andNot(ofWord[each]));
    return lifted.cardinality() > all / 2 && lifted.cardinality() > ofWord[word].cardinality() / 10;
  }

  /** The one thread that makes much use of a word, where the program's come first; or -1. */
  private int ownerOf(int word) {
    int[] program =
        IntStream.range(0, heads.length).filter(thread -> !system.isBackground(thread)).toArray();
    boolean isPrograms = IntStream.of(program).anyMatch(thread -> uses(word, thread) > 0);
    int[] rivals = isPrograms ? program : IntStream.range(0, heads.length).toArray();
    int all = IntStream.of(rivals).map(thread -> uses(word, thread)).sum();
    return IntStream.of(rivals)
        .filter(thread -> !heads[thread].isEmpty() && uses(word, thread) > 0.85 * all)
        .filter(thread -> !isPrograms || uses(word, thread) > ofThread[thread].cardinality() / 50)
        .findFirst()
        .orElse(-1);
  }

  /** Orders the levels of each rank, so that steps span few of them, and begin low. */
  private List<Level> annealed(List<Level> levels) {
    Map<IntList, Integer> supports = new LinkedHashMap<>();
    for (int step = 0; step < steps.size(); step++) {
      int index = step;
      supports.merge(
          IntArrayList.toList(
              IntStream.range(0, levels.size())
                  .filter(
                      level ->
                          levels
                              .get(level)
                              .words()
                              .intStream()
                              .anyMatch(word -> ofWord[word].get(index)))),
          1,
          Integer::sum);
    }
    SplittableRandom random = new SplittableRandom(1);
    IntComparator byRank = (one, other) -> levels.get(one).rank() - levels.get(other).rank();
    IntList order = IntArrayList.toList(IntStream.range(0, levels.size()));
    order.sort(byRank);
    double cost = costOf(order, supports);
    int rounds = Math.min(steps.size(), 5 * levels.size() * (levels.size() - 1));
    for (int left = rounds; left > 0; left--) {
      IntList other = new IntArrayList(order);
      int moved = other.removeInt(random.nextInt(other.size()));
      other.add(random.nextInt(other.size() + 1), moved);
      other.sort(byRank);
      double next = other.equals(order) ? cost : costOf(other, supports);
      if (next < cost * (1 - 0.002 * left / rounds * StrictMath.log(random.nextDouble()))) {
        order = other;
        cost = next;
      }
    }
    return order.intStream().mapToObj(levels::get).toList();
  }

  private static double costOf(IntList order, Map<IntList, Integer> supports) {
    int[] placeOf = new int[order.size()];
    IntStream.range(0, placeOf.length).forEach(place -> placeOf[order.getInt(place)] = place);
    double cost = 0;
    for (Map.Entry<IntList, Integer> support : supports.entrySet()) {
      int top = placeOf.length;
      int bottom = 0;
      for (int at = 0; at < support.getKey().size(); at++) {
        top = Math.min(top, placeOf[support.getKey().getInt(at)]);
        bottom = Math.max(bottom, placeOf[support.getKey().getInt(at)]);
      }
      cost += Math.sqrt(support.getValue()) * (bottom - top + HEIGHT * (placeOf.length - top));
    }
    return cost;
  }
}
