package org.gcverify.conformance.bindings;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.gcverify.conformance.design.Binding;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.tla.State;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.conservative.SequentialFit;

/** A {@link SequentialFit} in the terms of SequentialFit.tla. */
final class FitProbe extends SideProbe {
  private static final Property NO_OVERLAP =
      PlainBinding.invariant("NoOverlap", "No word of the allocator's arena is in two chunks.");
  private static final Property NO_LOST_WORDS =
      PlainBinding.invariant("NoLostWords", "Each word of the arena is in a chunk.");
  private static final Property COALESCED =
      PlainBinding.invariant("Coalesced", "No two free chunks are neighbours.");

  private final SequentialFit arena;

  private FitProbe(SequentialFit arena) {
    super(arena.machine());
    this.arena = arena;
  }

  static Binding sideModelOf(String collector) {
    return new SideModel(
        collector,
        "SequentialFit",
        "The model of the allocator",
        List.of(
            Setting.choice(
                "fit", "which free chunk the allocator takes", SequentialFit.Fit.values()),
            Setting.number("arena-words", 8, 1, 64, "the words in the model of the allocator"),
            Setting.number(
                "largest-request", 3, 1, 64, "the most words that are asked for at once")),
        List.of(
            PlainBinding.guard(
                "split-exactly",
                NO_OVERLAP,
                "begins a remainder after the words that were asked for"),
            PlainBinding.guard(
                "keep-remainder",
                NO_LOST_WORDS,
                "puts what is left of a chunk back on the free list"),
            PlainBinding.guard(
                "coalesce", COALESCED, "merges a freed chunk with its free neighbours")),
        List.of(NO_OVERLAP, NO_LOST_WORDS, COALESCED),
        Map.of(),
        blueprint -> new FitProbe(new SequentialFit(blueprint)));
  }

  @Override
  public State state() {
    return new State(
        new TreeMap<>(
            Map.of(
                "used",
                chunks(arena::usedFrom),
                "free",
                chunks(arena::freeFrom),
                "rover",
                Value.of(arena.rover()))));
  }

  @Override
  public boolean satisfies(Property invariant) {
    int[] covers = new int[arena.words()];
    boolean touches = false;
    for (int start = 0; start < covers.length; start++) {
      for (int size : new int[] {arena.usedFrom(start), arena.freeFrom(start)}) {
        IntStream.range(start, start + size).forEach(word -> covers[word]++);
      }
      int end = start + arena.freeFrom(start);
      touches |= end > start && end < covers.length && arena.freeFrom(end) > 0;
    }
    return invariant.equals(COALESCED)
        ? !touches
        : IntStream.of(covers)
            .allMatch(count -> invariant.equals(NO_OVERLAP) ? count <= 1 : count >= 1);
  }

  private Value chunks(IntUnaryOperator sizeFrom) {
    return Value.setOf(
        IntStream.range(0, arena.words())
            .filter(start -> sizeFrom.applyAsInt(start) > 0)
            .mapToObj(start -> Value.pair(start, sizeFrom.applyAsInt(start))));
  }
}
