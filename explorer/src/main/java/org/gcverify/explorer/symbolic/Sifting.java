package org.gcverify.explorer.symbolic;

import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Looks for an order in which the states found so far have a smaller diagram, after Rudell. Each
 * level, and then each word, travels up and down, and stays or joins a neighbour where that is
 * best. The pinned words do not move, since a saturation is slow with a busy thread at the bottom,
 * however small its diagram.
 */
final class Sifting {
  // In edges. A value is dear, because each trie of its level must be tried on it.
  private static final int COST_OF_A_NODE = 2;
  private static final int COST_OF_A_VALUE = 30;

  // A journey ends when the cost has grown so much.
  private static final double GROWTH_BY_A_WORD = 1.5;
  private static final double GROWTH_BY_A_LEVEL = 2.25;

  /** A swap is not tried if it has more paths than so many times that cost. */
  private static final int MOST_PATHS = 8;

  // What a move, a round and all rounds must leave at most of the cost, to be worth it.
  private static final double AFTER_A_MOVE = 0.998;
  private static final double AFTER_A_ROUND = 0.9;
  private static final double AFTER_ALL = 0.6;

  private static final int UP = -1;
  private static final int DOWN = 1;

  private final IntSet pinned;
  private final int[] widths;
  private final IntConsumer meter;

  /** How many layers have pinned words. Others may join the last of them. */
  private final int heads;

  private List<Layer> best;

  /** The meter hears of each so many edges of work, and may throw. */
  Sifting(List<Layer> layers, IntSet pinned, int[] widths, IntConsumer meter) {
    this.best = layers;
    this.pinned = pinned;
    this.widths = widths;
    this.meter = meter;
    this.heads = pinned.intStream().map(word -> placeOf(word) + 1).max().orElse(0);
  }

  /** Empty unless it is so much better that a search should start again. */
  Optional<Order> betterOrder() {
    long first = costOf(best);
    return Optional.of(sift())
        .filter(layers -> costOf(layers) < AFTER_ALL * first)
        .map(layers -> new Order(layers.stream().map(Layer::words).toList(), pinned));
  }

  List<Layer> sift() {
    long before;
    do {
      before = costOf(best);
      best.stream().skip(heads).forEach(this::moveLevel);
      best.stream()
          .flatMapToInt(layer -> layer.words().intStream())
          .filter(word -> !pinned.contains(word))
          .forEach(this::moveWord);
    } while (costOf(best) < AFTER_A_ROUND * before);
    return best;
  }

  private void moveLevel(Layer former) {
    List<Layer> layers = best;
    int place = former.words().intStream().limit(1).map(this::placeOf).sum();
    for (int direction : place < heads ? new int[0] : new int[] {UP, DOWN}) {
      travel(layers, place, direction, GROWTH_BY_A_LEVEL * costOf(layers));
    }
  }

  private void moveWord(int word) {
    List<Layer> layers = best;
    int place = placeOf(word);
    Layer home = layers.get(place);
    double most = GROWTH_BY_A_WORD * costOf(layers);
    if (home.words().size() > 1) {
      travel(replaced(layers, place, 1, home.split(each -> each != word)), place + 1, DOWN, most);
      if (place >= heads) {
        travel(replaced(layers, place, 1, home.split(each -> each == word)), place, UP, most);
      }
    }
  }

  private int placeOf(int word) {
    return IntStream.range(0, best.size()).filter(at -> best.get(at).words().contains(word)).sum();
  }

  private void travel(List<Layer> start, int from, int direction, double mostCost) {
    List<Layer> layers = start;
    for (int place = from; ; place += direction) {
      offer(layers);
      offerJoined(layers, place);
      offerJoined(layers, place - 1);
      int upper = Math.min(place, place + direction);
      if (upper < heads || upper + 1 == layers.size() || costOf(layers) > mostCost) {
        return;
      }
      long paths = layers.get(upper).pathsThrough(layers.get(upper + 1));
      if (paths > MOST_PATHS * mostCost) {
        return;
      }
      // A path takes a small part of the time that a search has for an edge.
      meter.accept((int) Math.min(Budget.PULSE, 1 + paths / 8));
      layers = replaced(layers, upper, 2, layers.get(upper).swappedWith(layers.get(upper + 1)));
    }
  }

  private void offerJoined(List<Layer> layers, int place) {
    if (place < 0 || place + 1 == layers.size()) {
      return;
    }
    Layer upper = layers.get(place);
    Layer lower = layers.get(place + 1);
    int width = Layer.both(upper.words(), lower.words()).intStream().map(w -> widths[w]).sum();
    long atLeast =
        costOf(layers)
            - costOf(List.of(upper, lower))
            + upper.pathsThrough(lower)
            + (long) COST_OF_A_NODE * upper.nodes().size();
    if (width <= Long.SIZE && atLeast < AFTER_A_MOVE * costOf(best)) {
      offer(replaced(layers, place, 2, List.of(upper.joinedWith(lower))));
    }
  }

  private void offer(List<Layer> layers) {
    best = costOf(layers) < AFTER_A_MOVE * costOf(best) ? layers : best;
  }

  static long costOf(List<Layer> layers) {
    return layers.stream()
        .mapToLong(
            layer ->
                layer.edges()
                    + (long) COST_OF_A_NODE * layer.nodes().size()
                    + (long) COST_OF_A_VALUE * layer.values().size())
        .sum();
  }

  private static List<Layer> replaced(List<Layer> layers, int from, int count, List<Layer> others) {
    List<Layer> changed = new ArrayList<>(layers);
    changed.subList(from, from + count).clear();
    changed.addAll(from, others);
    return changed;
  }
}
