package org.gcverify.impl.treadmill;

import java.util.function.IntPredicate;
import org.gcverify.impl.memory.IndexSet;
import org.gcverify.impl.memory.Memory;
import org.gcverify.impl.memory.Table;

/**
 * The virtual pages of a {@link PagePool}: whose each is, whether it has objects, and its frame.
 * Pages and frames count from 1.
 */
public final class PageMap {
  /**
   * No such page; also the owner of a page that no list has had, and the frame of one that is not
   * mapped.
   */
  public static final int NONE = 0;

  private final int count;
  private final Table owners;
  private final Table frames;
  private final IndexSet spare;
  private final IndexSet busy;
  private final IndexSet marked;

  PageMap(Memory memory, int frameCount, int largestOwner) {
    this.count = 2 * frameCount;
    this.owners = new Table(memory, count + 1, largestOwner);
    this.frames = new Table(memory, count + 1, frameCount);
    this.spare = new IndexSet(memory, frameCount + 1);
    this.busy = new IndexSet(memory, count + 1);
    this.marked = new IndexSet(memory, count + 1);
    for (int page = 1; page <= frameCount; page++) {
      frames.set(page, page);
    }
  }

  public int count() {
    return count;
  }

  public int owner(int page) {
    return owners.get(page);
  }

  public int frame(int page) {
    return frames.get(page);
  }

  /** The frames that are promised to a remapped run. */
  public IndexSet spare() {
    return spare;
  }

  public IndexSet busy() {
    return busy;
  }

  public IndexSet marked() {
    return marked;
  }

  void setOwner(int page, int owner) {
    owners.set(page, owner);
  }

  boolean isIdle(int page) {
    return frame(page) != NONE && !busy.contains(page);
  }

  int countIdle() {
    int idle = 0;
    for (int page = 1; page <= count; page++) {
      idle += isIdle(page) ? 1 : 0;
    }
    return idle;
  }

  /** The lowest page that begins so many in a row that pass a test. */
  int findRun(int length, IntPredicate usable) {
    int found = 0;
    for (int page = 1; page <= count; page++) {
      found = usable.test(page) ? found + 1 : 0;
      if (found == length) {
        return page - length + 1;
      }
    }
    return NONE;
  }

  void unmap(int page) {
    spare.add(frame(page));
    frames.set(page, NONE);
    owners.set(page, NONE);
  }

  /** The lowest page that has an object but no frame. */
  int firstUnmapped() {
    for (int page = spare.isEmpty() ? IndexSet.NONE : busy.next(0);
        page != IndexSet.NONE;
        page = busy.next(page + 1)) {
      if (frame(page) == NONE) {
        return page;
      }
    }
    return NONE;
  }

  void mapNext() {
    frames.set(firstUnmapped(), spare.next(0));
    spare.remove(spare.next(0));
  }

  /** The pages that no marked object is on go back to the free-page lists. */
  void keepMarked() {
    busy.clear();
    for (int page = marked.next(0); page != IndexSet.NONE; page = marked.next(page + 1)) {
      busy.add(page);
    }
    marked.clear();
  }
}
