package org.gcverify.collectors.conservative;

import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.gcverify.common.result.Property;
import org.gcverify.common.settings.Setting;
import org.gcverify.common.tla.Value;
import org.gcverify.conformance.design.Declaration;
import org.gcverify.conformance.design.ModelDeclaration;
import org.gcverify.conformance.design.Probe;
import org.gcverify.conformance.design.Safeguard;
import org.gcverify.impl.conservative.SequentialFit;

/** A {@link SequentialFit} in the terms of SequentialFit.tla. */
final class FitProbe extends Probe {
  private static final Property NO_OVERLAP =
      Property.invariant("NoOverlap", "No word of the allocator's arena is in two chunks.");
  private static final Property NO_LOST_WORDS =
      Property.invariant("NoLostWords", "Each word of the arena is in a chunk.");
  private static final Property COALESCED =
      Property.invariant("Coalesced", "No two free chunks are neighbours.");

  private final SequentialFit arena;

  private FitProbe(SequentialFit arena) {
    super(arena.machine());
    this.arena = arena;
  }

  static void declare(Declaration<?> whole) {
    whole.cite("SequentialFit", "Kaur 3.3");
    ModelDeclaration it =
        whole.sideModel(
            "SequentialFit",
            "The model of the allocator",
            design -> new FitProbe(new SequentialFit(design.blueprint())));
    it.settings(
        Setting.choice("fit", "which free chunk the allocator takes", SequentialFit.Fit.values()));
    it.bounds(
        Setting.number("arena-words", 8, 1, 64, "the words in the model of the allocator"),
        Setting.number("largest-request", 3, 1, 64, "the most words that are asked for at once"));
    it.safeguards(
        Safeguard.of(
            "split-exactly", NO_OVERLAP, "begins a remainder after the words that were asked for"),
        Safeguard.of(
            "keep-remainder", NO_LOST_WORDS, "puts what is left of a chunk back on the free list"),
        Safeguard.of("coalesce", COALESCED, "merges a freed chunk with its free neighbours"));
    it.properties(NO_OVERLAP, NO_LOST_WORDS, COALESCED);
  }

  @Override
  protected void describe(Map<String, Value> state) {
    state.put("used", chunks(arena::usedFrom));
    state.put("free", chunks(arena::freeFrom));
    state.put("rover", Value.of(arena.rover()));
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
