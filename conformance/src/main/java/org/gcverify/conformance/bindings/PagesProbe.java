package org.gcverify.conformance.bindings;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gcverify.conformance.design.Binding;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.design.Setting;
import org.gcverify.conformance.tla.State;
import org.gcverify.conformance.tla.Value;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.treadmill.PageMap;
import org.gcverify.impl.treadmill.PagePool;

/** A {@link PagePool} in the terms of TreadmillPages.tla. */
final class PagesProbe extends SideProbe {
  private static final Property BLOCKS_DISJOINT =
      PlainBinding.invariant(
          "BlocksDisjoint", "No two blocks overlap, free or not, and no frame serves two pages.");
  private static final Property LIVE_PAGES_STAY =
      PlainBinding.invariant(
          "LivePagesStay", "No object is on a page that may be migrated or remapped.");

  private final PagePool pool;
  private final PageMap pages;
  private final int[] sizes;

  private PagesProbe(PagePool pool, int[] sizes) {
    super(pool.machine());
    this.pool = pool;
    this.pages = pool.pages();
    this.sizes = sizes;
  }

  static Binding sideModelOf(String collector) {
    return new SideModel(
        collector,
        "TreadmillPages",
        "The model of pages",
        List.of(
            Setting.number("frames", 3, 1, 16, "physical pages, in the model of pages"),
            Setting.number("page-words", 2, 1, 16, "words on a page"),
            Setting.number(
                "smallest-list", 1, 1, 16, "the lists are of this size and of its doubles"),
            Setting.number("extra-list", 0, 0, 16, "the size of one more list, or 0"),
            Setting.number("largest-object", 3, 1, 64, "in words"),
            Setting.toggle(
                "migration",
                true,
                "whether free pages move between lists, and there is a big object list"),
            Setting.choice(
                "remapping",
                "whether free pages are remapped into a run for a big object",
                "lazy",
                "eager",
                "off"),
            Setting.toggle(
                "page-filling", true, "whether a gap among larger objects may be cut up")),
        List.of(
            PlainBinding.guard(
                "claim-pages",
                LIVE_PAGES_STAY,
                "takes a page off the free-page list when an object is put on it"),
            PlainBinding.guard(
                "mark-every-page", LIVE_PAGES_STAY, "marks all pages of a big object"),
            PlainBinding.guard(
                "unlink-pages",
                BLOCKS_DISJOINT,
                "takes a migrating page's blocks off their free list")),
        List.of(BLOCKS_DISJOINT, LIVE_PAGES_STAY),
        Map.of("frames", 1, "page-words", 4, "largest-object", 2),
        blueprint -> new PagesProbe(new PagePool(blueprint, sizes(blueprint)), sizes(blueprint)));
  }

  private static int[] sizes(Blueprint given) {
    int most =
        given.isOn("migration")
            ? given.number("page-words")
            : 2 * given.number("largest-object") - 1;
    return IntStream.concat(
            IntStream.rangeClosed(0, 8).map(power -> given.number("smallest-list") << power),
            IntStream.of(given.number("extra-list")))
        .filter(size -> size > 0 && size <= most)
        .distinct()
        .sorted()
        .toArray();
  }

  @Override
  public State state() {
    SortedMap<String, Value> state = new TreeMap<>();
    state.put(
        "objects", Value.setOf(objects().mapToObj(start -> Value.pair(start, pool.sizeAt(start)))));
    state.put(
        "marked",
        Value.setOf(
            objects()
                .filter(pool::isMarked)
                .mapToObj(start -> Value.pair(start, pool.sizeAt(start)))));
    state.put(
        "free",
        Value.setOf(
            IntStream.of(sizes)
                .boxed()
                .flatMap(size -> free(size).mapToObj(start -> Value.pair(start, size)))));
    state.put("owner", Value.sequence(pages.count(), page -> Value.of(pages.owner(page))));
    state.put("frame", Value.sequence(pages.count(), page -> Value.of(pages.frame(page))));
    state.put("spare", Value.subset(pages.count() / 2, pages.spare()::contains));
    state.put("busy", Value.subset(pages.count(), pages.busy()::contains));
    state.put("markedPages", Value.subset(pages.count(), pages.marked()::contains));
    return new State(state);
  }

  @Override
  public boolean satisfies(Property invariant) {
    int[] frames =
        IntStream.concat(
                allPages().map(pages::frame).filter(frame -> frame != PageMap.NONE),
                IntStream.rangeClosed(1, pages.count() / 2).filter(pages.spare()::contains))
            .toArray();
    if (invariant.equals(LIVE_PAGES_STAY)) {
      long backed =
          allPages()
              .filter(page -> pages.busy().contains(page) || pages.frame(page) != PageMap.NONE)
              .count();
      return backed <= frames.length
          && objects()
              .flatMap(start -> IntStream.rangeClosed(pool.pageOf(start), pool.lastPageOf(start)))
              .allMatch(pages.busy()::contains);
    }
    int[] words =
        IntStream.concat(
                objects().flatMap(start -> IntStream.range(start, start + pool.sizeAt(start))),
                IntStream.of(sizes)
                    .flatMap(
                        size -> free(size).flatMap(start -> IntStream.range(start, start + size))))
            .toArray();
    return areDistinct(words) && areDistinct(frames);
  }

  private static boolean areDistinct(int[] numbers) {
    return IntStream.of(numbers).distinct().count() == numbers.length;
  }

  private IntStream allPages() {
    return IntStream.rangeClosed(1, pages.count());
  }

  private IntStream objects() {
    return IntStream.range(0, pool.words()).filter(start -> pool.sizeAt(start) > 0);
  }

  private IntStream free(int size) {
    return IntStream.range(0, pool.words()).filter(start -> pool.isFree(start, size));
  }
}
