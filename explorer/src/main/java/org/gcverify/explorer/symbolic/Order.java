package org.gcverify.explorer.symbolic;

import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The words of each level, from the top. It decides a search's time but not its result.
 *
 * @param pinned the words that say where some threads are, which stay on the top levels
 */
record Order(List<IntList> levels, IntSet pinned) {
  IntStream words() {
    return levels.stream().flatMapToInt(IntList::intStream);
  }

  /** Just the first word, which most says where the busiest thread is; and after that none. */
  IntSet fewerPinned() {
    return pinned.size() > 1 ? IntSet.of(levels.get(0).getInt(0)) : IntSet.of();
  }

  /** With a level at the bottom for each word that only another has. */
  Order including(Order other) {
    Stream<IntList> lacking =
        other.words().filter(word -> words().noneMatch(own -> own == word)).mapToObj(IntList::of);
    return new Order(Stream.concat(levels.stream(), lacking).toList(), pinned);
  }
}
