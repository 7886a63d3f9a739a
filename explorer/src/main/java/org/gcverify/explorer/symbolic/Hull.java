package org.gcverify.explorer.symbolic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcverify.common.lists.Lists;
import org.gcverify.explorer.symbolic.Relations.Move;
import org.gcverify.explorer.symbolic.Relations.Relation;
import org.jspecify.annotations.Nullable;

/**
 * For each thing, the states from which a fair run can keep it pending for ever. It is the greatest
 * fixpoint of Emerson and Lei: a state goes if it cannot lead to a turn of some fairness condition.
 *
 * <p>A set of states is here an array of <em>slices</em>, one for each value of the top level. That
 * is mostly a collector's place in its cycle. One sweep through the slices then does the work of as
 * many rounds as the cycle has steps.
 *
 * <p>For the other collectors, a promise that is known to hold serves as a <em>lemma</em>. If their
 * cycles end, a fair run must come to an end again and again, and a round then skips a whole cycle.
 */
final class Hull {
  /**
   * A fairness condition, with its steps, and the states in which one of those can be taken. That
   * of a lemma has no step, and is due while its thing is pending.
   */
  @SuppressWarnings("ArrayRecordComponent") // None is compared.
  record Condition(long bit, boolean isStrong, @Nullable Relation steps, int[] due) {}

  /** A step from the first set to the second makes one thing the heir of another. */
  @SuppressWarnings("ArrayRecordComponent")
  record Heir(int thing, int[] before, int[] after) {}

  final List<Condition> conditions = new ArrayList<>();
  final List<List<Heir>> heirs = new ArrayList<>();

  /** For each thing. */
  final int[][] kept = new int[Long.SIZE][];

  /** For each condition and thing, the states that lead to a turn. It is set if any is kept. */
  final List<int[][]> leading = new ArrayList<>();

  private final Saturation saturation;
  private final Diagrams diagrams;
  private final Relations relations;
  private final Preimages preimages;
  private final Promise promise;
  private final int[] reached;
  private final @Nullable Relation allSteps;

  /** The lemmas must hold under the same fairness. */
  Hull(Saturation finished, Promise promise, List<Promise> lemmas) {
    this.saturation = finished;
    this.diagrams = finished.diagrams;
    this.relations = finished.knowledge.relations;
    this.preimages = new Preimages(diagrams, finished.knowledge, finished.meter);
    this.promise = promise;
    this.reached = finished.slices();
    this.allSteps =
        unionOf(
            each ->
                each.isStep() && !promise.successions().isEmpty() ? whole(each) : Stream.empty());
    Arrays.setAll(kept, thing -> having(reached, new Promise.Sign(promise.tests(), thing, true)));
    Stream.generate(ArrayList<Heir>::new).limit(Long.SIZE).forEach(heirs::add);
    promise.successions().forEach(this::add);
    for (Promise lemma : lemmas) {
      IntStream.range(0, Long.SIZE)
          .mapToObj(thing -> having(reached, new Promise.Sign(lemma.tests(), thing, true)))
          .filter(pending -> !isEmpty(pending))
          .forEach(pending -> conditions.add(new Condition(0, false, null, pending)));
    }
    for (int index = 0; index < Long.SIZE; index++) {
      long bit = 1L << index;
      Relation steps = unionOf(each -> meets(each, bit) ? asTurn(each) : Stream.empty());
      boolean isStrong = (promise.fairness().strongConditions() & bit) != 0;
      if (steps != null) {
        conditions.add(new Condition(bit, isStrong, steps, before(reached, reached, steps)));
      }
    }
  }

  /** Whether a case is a step of an action that has a condition. */
  boolean meets(Case seen, long condition) {
    return seen.isStep() && (promise.fairness().conditionsOf(seen.rule().subject) & condition) != 0;
  }

  private Stream<Relation> whole(Case seen) {
    return Stream.of(relations.of(seen.reads(), seen.writes()));
  }

  /** If idle steps do not count, it is the case in just those states that it changes. */
  private Stream<Relation> asTurn(Case step) {
    return promise.fairness().countsIdleSteps()
        ? whole(step)
        : step.writes().stream()
            .filter(bits -> saturation.levels.levelOf(bits.word()) != Levels.NOWHERE)
            .map(bits -> relations.of(Lists.plus(step.reads(), bits.differing()), step.writes()));
  }

  private @Nullable Relation unionOf(Function<Case, Stream<Relation>> parts) {
    List<Relation> all = saturation.rules.cases.stream().flatMap(parts).toList();
    return all.isEmpty() ? null : relations.unionOf(all);
  }

  private void add(Promise.Succession succession) {
    int[] from = kept[succession.thing()];
    int[] to = kept[succession.heir()];
    for (Promise.Sign sign : succession.before()) {
      from = having(from, sign);
    }
    for (Promise.Sign sign : succession.after()) {
      to = having(to, sign);
    }
    from = before(from, to, allSteps);
    if (!isEmpty(from)) {
      heirs.get(succession.thing()).add(new Heir(succession.heir(), from, to));
    }
  }

  /** Those of some states that have a sign. */
  private int[] having(int[] states, Promise.Sign sign) {
    int[] seen = states;
    for (int test : sign.tests()) {
      Relation cases =
          unionOf(each -> each.observes(test, sign.bit()) ? whole(each) : Stream.empty());
      seen = before(seen, seen, cases);
    }
    int[] set = seen;
    return sign.isSet()
        ? set
        : values().map(value -> diagrams.difference(1, states[value], set[value])).toArray();
  }

  private IntStream values() {
    return IntStream.range(0, reached.length);
  }

  private int[] before(int[] within, int[] target, @Nullable Relation cases) {
    return values()
        .map(value -> plus(Diagrams.EMPTY, within[value], target, movesOf(cases, value)))
        .toArray();
  }

  private Move[] movesOf(@Nullable Relation cases, int value) {
    return cases == null ? Relations.NO_MOVE : relations.movesAt(0, cases, value);
  }

  /** Adds to some states those of a slice that some moves take to a set. */
  private int plus(int found, int within, int[] target, Move[] moves) {
    int all = found;
    for (Move move : moves) {
      int below = move.value() < target.length ? target[move.value()] : Diagrams.EMPTY;
      all = preimages.plus(all, 1, within, below, move.rest());
    }
    return all;
  }

  private static boolean isEmpty(int[] slices) {
    return IntStream.of(slices).allMatch(slice -> slice == Diagrams.EMPTY);
  }

  boolean has(int[] slices, int[] vector) {
    return diagrams.contains(1, slices[vector[0]], vector);
  }

  /** A thing that is kept in a state. */
  OptionalInt thingIn(int[] vector) {
    return IntStream.range(0, Long.SIZE).filter(thing -> has(kept[thing], vector)).findFirst();
  }

  /** Reaches the fixpoint. Returns the vector of a state that is left, if any is. */
  Optional<int[]> narrow() {
    boolean hasShrunk;
    do {
      leading.clear();
      saturation.collectIfFull(this::forward);
      hasShrunk = sweep();
      for (Condition condition : hasShrunk ? List.<Condition>of() : conditions) {
        hasShrunk |= requireTurns(condition);
      }
    } while (hasShrunk);
    for (int[] slices : kept) {
      for (int value = 0; value < slices.length; value++) {
        if (slices[value] != Diagrams.EMPTY) {
          int[] vector = new int[saturation.levels.count()];
          vector[0] = value;
          diagrams.pick(1, slices[value], vector);
          return Optional.of(vector);
        }
      }
    }
    return Optional.empty();
  }

  /** Some of its sets are one array, which must be forwarded only once. */
  private void forward(IntUnaryOperator to) {
    Stream.of(
            Stream.<int[]>of(reached),
            Stream.of(kept),
            conditions.stream().map(Condition::due),
            heirs.stream()
                .flatMap(List::stream)
                .flatMap(heir -> Stream.of(heir.before(), heir.after())))
        .flatMap(sets -> sets)
        .distinct()
        .forEach(slices -> Arrays.setAll(slices, value -> to.applyAsInt(slices[value])));
  }

  /** Takes out what each slice shows alone, if all that is kept in the others leads to a turn. */
  private boolean sweep() {
    boolean hasShrunk = false;
    for (int value = reached.length - 1; value >= 0; value--) {
      for (int thing = 0; thing < Long.SIZE; thing++) {
        for (Condition condition : conditions) {
          hasShrunk |= keep(condition, thing, value, toTurn(condition, thing, value, kept));
        }
      }
    }
    return hasShrunk;
  }

  /** Takes out all that does not lead to a turn. */
  private boolean requireTurns(Condition condition) {
    int[][] found = new int[Long.SIZE][reached.length];
    for (boolean hasGrown = true; hasGrown; ) {
      hasGrown = false;
      for (int value = reached.length - 1; value >= 0; value--) {
        for (int thing = 0; thing < Long.SIZE; thing++) {
          int more = toTurn(condition, thing, value, found);
          hasGrown |= more != found[thing][value];
          found[thing][value] = more;
        }
      }
    }
    leading.add(found);
    boolean hasShrunk = false;
    for (int thing = 0; thing < Long.SIZE; thing++) {
      for (int value = 0; value < reached.length; value++) {
        hasShrunk |= keep(condition, thing, value, found[thing][value]);
      }
    }
    return hasShrunk;
  }

  /** A strong condition asks nothing of a state in which it is not due. */
  private boolean keep(Condition condition, int thing, int value, int toTurn) {
    int before = kept[thing][value];
    kept[thing][value] =
        condition.isStrong()
            ? diagrams.union(1, toTurn, diagrams.difference(1, before, condition.due()[value]))
            : toTurn;
    return kept[thing][value] != before;
  }

  /**
   * The states of a slice that lead to a turn within it, or to some states beyond it. For a weak
   * condition, not to be due is as good as a turn.
   */
  private int toTurn(Condition condition, int thing, int value, int[][] beyond) {
    int within = kept[thing][value];
    if (within == Diagrams.EMPTY) {
      return within;
    }
    Move[] turns = movesOf(condition.steps(), value);
    int found =
        condition.isStrong()
            ? Diagrams.EMPTY
            : diagrams.difference(1, within, condition.due()[value]);
    found = plus(found, within, kept[thing], turns);
    for (Heir heir : heirs.get(thing)) {
      found = plusHeir(found, within, value, heir, kept, turns);
      found = plusHeir(found, within, value, heir, beyond, movesOf(allSteps, value));
    }
    Relation staying = null;
    for (Move move : saturation.knowledge.movesFrom(0, value)) {
      if (move.value() == value) {
        staying = move.rest();
      } else {
        found = plus(found, within, beyond[thing], new Move[] {move});
      }
    }
    for (int before = Diagrams.EMPTY; found != before; ) {
      before = preimages.closure(1, within, found);
      found = staying == null ? before : preimages.plus(before, 1, within, before, staying);
    }
    return found;
  }

  private int plusHeir(int found, int within, int value, Heir heir, int[][] target, Move[] moves) {
    int from = preimages.of(1, heir.before()[value], within, relations.identity);
    int all = found;
    for (Move move : from == Diagrams.EMPTY ? Relations.NO_MOVE : moves) {
      int next = move.value();
      if (next < reached.length) {
        int to =
            preimages.of(1, heir.after()[next], target[heir.thing()][next], relations.identity);
        all = diagrams.union(1, all, preimages.of(1, from, to, move.rest()));
      }
    }
    return all;
  }
}
