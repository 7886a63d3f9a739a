package org.gcverify.explorer.symbolic;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.gcverify.explorer.symbolic.Relations.Move;
import org.gcverify.explorer.symbolic.Relations.Relation;
import org.gcverify.explorer.symbolic.Relations.Root;
import org.jspecify.annotations.Nullable;

/**
 * The learnt cases, by the levels at which a saturation needs them. A step belongs to the highest
 * level that it uses. A rule is known in a set of some level as far as it reads nothing higher.
 */
final class Knowledge {
  /** The search must start again with other levels, or has met a state that is suspect. */
  static final class Surprise extends RuntimeException {
    final transient int[] state;
    final boolean isSuspect;

    Surprise(int[] state, boolean isSuspect) {
      super(null, null, false, false);
      this.state = state;
      this.isSuspect = isSuspect;
    }
  }

  final Relations relations;

  private final IntConsumer meter;
  private final Rules rules;
  private final Levels levels;
  private final Diagrams diagrams;
  private final Relations sets;
  private final @Nullable Root[] steps;

  /** For each level, the states in which each rule is known, of those rules that have to be. */
  private final List<List<Root>> known = new ArrayList<>();

  private final Map<Rule, Map<Integer, Root>> knownOf = new HashMap<>();

  /** For each level and value, those of the sets that say anything of the levels below. */
  private final List<Int2ObjectMap<@Nullable Relation[]>> demands = new ArrayList<>();

  private int absorbed;

  Knowledge(Rules rules, Levels levels, Diagrams diagrams, IntConsumer meter) {
    this.meter = meter;
    this.rules = rules;
    this.levels = levels;
    this.diagrams = diagrams;
    this.relations = new Relations(levels, false);
    this.sets = new Relations(levels, true);
    this.steps = new Root[levels.count()];
    for (int level = 0; level < levels.count(); level++) {
      known.add(new ArrayList<>());
      demands.add(new Int2ObjectOpenHashMap<>());
    }
    absorb();
  }

  /**
   * The steps that belong to a level, from a set of reachable states. The vector has what those
   * share, which is all down to that level. Its lower values are overwritten.
   */
  Move[] stepsFrom(int level, int[] vector, int below) {
    while (hasUnknown(level, vector, below)) {
      if (!learn(vector)) {
        throw new IllegalStateException("a state is both known and unknown");
      }
    }
    return movesFrom(level, vector[level]);
  }

  /** Frees the tries that are out of date, if they have outgrown some room. */
  void collectIfFull(int room, Stream<Relation> inUse) {
    if (freshWords() > room) {
      demands.forEach(Map::clear);
      relations.collect(inUse);
      sets.collect(Stream.empty());
    }
  }

  /** About what the tries have taken since they were last freed. */
  long freshWords() {
    return relations.freshWords() + sets.freshWords();
  }

  /** Those that are known so far. */
  Move[] movesFrom(int level, int value) {
    Root root = steps[level];
    return root == null ? Relations.NO_MOVE : root.movesFrom(value);
  }

  private boolean hasUnknown(int level, int[] vector, int below) {
    @Nullable Relation[] all = demands.get(level).get(vector[level]);
    if (all == null) {
      all =
          known.get(level).stream()
              .map(root -> restOf(root.movesFrom(vector[level])))
              .filter(rest -> !sets.identity.equals(rest))
              .distinct()
              .toArray(Relation[]::new);
      demands.get(level).put(vector[level], all);
    }
    for (Relation covered : all) {
      if (findUnknown(level + 1, below, covered, vector)) {
        return true;
      }
    }
    return false;
  }

  private static @Nullable Relation restOf(Move[] ofSet) {
    return ofSet.length == 0 ? null : ofSet[0].rest();
  }

  /** Looks for a vector of a set that is not in another, and leaves it in an array. */
  private boolean findUnknown(int level, int set, @Nullable Relation covered, int[] vector) {
    if (covered == null) {
      diagrams.pick(level, set, vector);
      return true;
    }
    if (covered.equals(sets.identity)
        || diagrams.memos[level].get(Memo.COVERED, set, covered.number) != Memo.UNKNOWN) {
      return false;
    }
    meter.accept(diagrams.size(set));
    for (int edge = 0, size = diagrams.size(set); edge < size; edge++) {
      vector[level] = diagrams.value(set, edge);
      Relation rest =
          covered.level == level ? restOf(sets.movesOf(covered, vector[level])) : covered;
      if (findUnknown(level + 1, diagrams.child(set, edge), rest, vector)) {
        return true;
      }
    }
    diagrams.memos[level].put(Memo.COVERED, set, covered.number, Diagrams.END);
    return false;
  }

  /** Learns all cases of a reachable vector, and returns whether any was new. */
  boolean learn(int[] vector) {
    int[] state = levels.stateOf(vector);
    int before = absorbed;
    rules.learnBeyond(state, () -> meter.accept(Rules.WORK_OF_A_VISIT));
    if (rules.casesOf(state).stream().anyMatch(Case::isSuspect)) {
      throw new Surprise(state, true);
    }
    if (!rules.cases.subList(absorbed, rules.cases.size()).stream().allMatch(levels::haveRoomFor)) {
      throw new Surprise(state, false);
    }
    absorb();
    return absorbed > before;
  }

  private void absorb() {
    demands.forEach(Map::clear);
    while (absorbed < rules.cases.size()) {
      Case seen = rules.cases.get(absorbed++);
      if (seen.writes().stream().anyMatch(bits -> levels.levelOf(bits.word()) != Levels.NOWHERE)) {
        int top =
            seen.words()
                .map(levels::levelOf)
                .filter(level -> level != Levels.NOWHERE)
                .min()
                .orElseThrow();
        steps[top] = Objects.requireNonNullElseGet(steps[top], () -> relations.new Root(top));
        requireNonNull(steps[top]).add(seen.reads(), seen.writes());
      }
      cover(seen);
    }
  }

  /**
   * An unknown case parts from the known ones at a read, so each highest level so far has a set.
   */
  private void cover(Case seen) {
    Map<Integer, Root> roots = knownOf.computeIfAbsent(seen.rule(), unused -> new TreeMap<>());
    roots.forEach((level, root) -> root.add(readsUpTo(level, seen), List.of()));
    int highest = levels.count();
    for (Bits bits : seen.reads()) {
      int level = levels.levelOf(bits.word());
      highest = level == Levels.NOWHERE ? highest : Math.min(highest, level);
      if (highest == level && !roots.containsKey(level)) {
        Root root = sets.new Root(level);
        seen.rule().cases.forEach(each -> root.add(readsUpTo(level, each), List.of()));
        roots.put(level, root);
        known.get(level).add(root);
      }
    }
  }

  private List<Bits> readsUpTo(int level, Case seen) {
    return seen.reads().stream()
        .filter(bits -> levels.levelOf(bits.word()) != Levels.NOWHERE)
        .takeWhile(bits -> levels.levelOf(bits.word()) >= level)
        .toList();
  }
}
