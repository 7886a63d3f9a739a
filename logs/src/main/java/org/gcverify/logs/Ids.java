package org.gcverify.logs;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The objects of a log, by id. Numbers are kept in small pages, because a log's numbers count up or
 * are addresses, and events on neighbours come together. A plain table would miss the cache at
 * each.
 */
final class Ids {
  private static final int PAGE_BITS = 4;
  private static final int PAGE_SIZE = 1 << PAGE_BITS;

  private final Long2ObjectMap<@Nullable Node[]> pages = new Long2ObjectOpenHashMap<>();
  private final Map<Object, Node> byName = new HashMap<>();

  @Nullable Node get(Object id) {
    if (!(id instanceof Long number)) {
      return byName.get(id);
    }
    @Nullable Node[] page = pages.get(number >> PAGE_BITS);
    return page == null ? null : page[offsetOf(number)];
  }

  /** Returns the object that had its id. */
  @Nullable Node put(Node node) {
    if (!(node.id instanceof Long number)) {
      return byName.put(node.id, node);
    }
    @Nullable Node[] page =
        pages.computeIfAbsent(number >> PAGE_BITS, (long unused) -> new Node[PAGE_SIZE]);
    Node other = page[offsetOf(number)];
    page[offsetOf(number)] = node;
    return other;
  }

  void remove(Node node) {
    if (!(node.id instanceof Long number)) {
      byName.remove(node.id);
      return;
    }
    @Nullable Node[] page = requireNonNull(pages.get(number >> PAGE_BITS));
    page[offsetOf(number)] = null;
    for (Node other : page) {
      if (other != null) {
        return;
      }
    }
    pages.remove(number >> PAGE_BITS);
  }

  private static int offsetOf(long number) {
    return (int) number & (PAGE_SIZE - 1);
  }
}
