package org.gcverify.conformance.explore;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.gcverify.conformance.judge.FixedHeapJudge;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.conformance.judge.Thrown;
import org.gcverify.explorer.symbolic.Footprint;
import org.gcverify.explorer.symbolic.WordSystem;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.Memory;
import org.jspecify.annotations.Nullable;

/** A subject that reports which bits each step and each test uses. */
class WatchedSystem extends SampledSystem implements WordSystem {
  private static final int NOWHERE = -1;

  private final @Nullable FixedHeapJudge standIn;
  private final List<BooleanSupplier> tests = new ArrayList<>();
  private final List<LongSupplier> observers = new ArrayList<>();
  private final int[] first;
  private final int[] scratch;

  /** For each address. Each bit of a header is a word, since each may be another collector's. */
  private final int[] firstWords;

  private final IntList widths = new IntArrayList();

  /** The address of the alarm of NoFreeTouched, if it is not judged. It would double the states. */
  private final int alarm;

  private boolean hasReadAlarm;
  private boolean isInGuard;
  private boolean hasGuardWritten;

  WatchedSystem(Subject subject, @Nullable FixedHeapJudge standIn) {
    super(subject);
    this.standIn = standIn;
    this.scratch = subject.image();
    this.firstWords = new int[scratch.length + 1];
    Heap heap = subject.probe().machine().heap();
    int[] whole = subject.widths();
    for (int address = 0; address < scratch.length; address++) {
      boolean isHeader =
          address >= heap.firstBlock()
              && address < heap.globals()
              && heap.addressOf(heap.blockOf(address)) == address;
      int count = isHeader ? whole[address] : 1;
      firstWords[address + 1] = firstWords[address] + count;
      widths.addAll(Collections.nCopies(count, whole[address] / count));
    }
    this.alarm = subject.judge().heedsAlarm() ? NOWHERE : heap.alarm();
    this.first = words();
    tests.addAll(subject.judge().tests());
    if (standIn != null) {
      tests.addAll(standIn.tests());
    }
  }

  @Override
  public int[] widths() {
    return widths.toIntArray();
  }

  @Override
  public int[] start() {
    return first;
  }

  @Override
  public int[] words() {
    int[] words = new int[widths.size()];
    saveWords(words);
    return words;
  }

  /** Whether a pass shows that no object moves, and that only the program changes a reference. */
  boolean hasFixedHeap() {
    return standIn != null;
  }

  /** Adds a test that only observes some bits, and returns its number. */
  int observe(LongSupplier observer) {
    observers.add(observer);
    return tests() - 1;
  }

  @Override
  public int tests() {
    return tests.size() + observers.size();
  }

  @Override
  public Result test(int test, Footprint footprint) {
    return watch(footprint, () -> passes(test, footprint) ? Result.NOTHING : Result.SUSPECT);
  }

  private boolean passes(int test, Footprint footprint) {
    try {
      if (test < tests.size()) {
        return tests.get(test).getAsBoolean();
      }
      footprint.observe(observers.get(test - tests.size()).getAsLong());
      return !hasGuardWritten;
    } catch (RuntimeException | Error thrown) {
      // It may rely on an earlier test, which has failed.
      Thrown.ofStep(thrown);
      return false;
    }
  }

  @Override
  public boolean take(int action, int choice) {
    if (standIn != null) {
      standIn.begin();
    }
    return super.take(action, choice);
  }

  @Override
  public Result attempt(int action, int rank, Footprint footprint) {
    return watch(footprint, () -> attemptWatched(action, rank, footprint));
  }

  /** Whether the step just attempted has put an object into a free block. */
  final boolean hasAllocated(int block, Footprint footprint) {
    return footprint.hasWritten(firstWords[block])
        && subject.probe().machine().heap().isInUse(block)
        && footprint.earlier(firstWords[block], Heap.IN_USE) == 0;
  }

  private Result attemptWatched(int action, int rank, Footprint footprint) {
    int choice = choiceAfter(action, NONE);
    for (int passed = 0; passed < rank && choice > NONE; passed++) {
      choice = choiceAfter(action, choice);
    }
    isInGuard = false;
    if (choice == FAULT || (hasGuardWritten && !subject.isIn(scratch))) {
      return Result.SUSPECT;
    }
    if (choice == NONE) {
      return Result.NOTHING;
    }
    return take(action, choice)
            && (standIn == null
                || standIn.accepts(
                    new FixedHeapJudge.Step() {
                      @Override
                      public boolean hasWritten(int address) {
                        return footprint.hasWritten(firstWords[address]);
                      }

                      @Override
                      public int earlier(int address, int mask) {
                        return WatchedSystem.this.earlier(footprint, address, mask);
                      }
                    }))
        ? Result.STEP
        : Result.SUSPECT;
  }

  private void saveWords(int[] words) {
    subject.save(scratch);
    for (int address = 0; address < scratch.length; address++) {
      int last = firstWords[address + 1] - 1;
      int rest = address == alarm ? 0 : scratch[address];
      for (int word = firstWords[address]; word < last; word++, rest >>>= 1) {
        words[word] = rest & 1;
      }
      words[last] = rest;
    }
  }

  private void restoreWords(int[] words) {
    for (int address = 0; address < scratch.length; address++) {
      scratch[address] = 0;
      for (int word = firstWords[address + 1] - 1; word >= firstWords[address]; word--) {
        scratch[address] = scratch[address] << 1 | words[word];
      }
    }
    subject.restore(scratch);
  }

  private interface Use {
    void of(int word, int mask);
  }

  private void split(int address, int mask, Use use) {
    int count = firstWords[address + 1] - firstWords[address];
    for (int bit = 0; bit < count; bit++) {
      use.of(firstWords[address] + bit, count == 1 ? mask : mask >> bit & 1);
    }
  }

  private int earlier(Footprint footprint, int address, int mask) {
    split(address, mask, footprint::earlier);
    return scratch[address] & mask;
  }

  private Result watch(Footprint footprint, Supplier<Result> code) {
    restoreWords(footprint.before());
    hasGuardWritten = false;
    hasReadAlarm = false;
    isInGuard = true;
    int offset = 0;
    for (Memory memory : subject.memories()) {
      memory.reportTo(new Reporter(footprint, offset, memory.size()));
      offset += memory.size();
    }
    try {
      Result result = code.get();
      return hasReadAlarm ? Result.SUSPECT : result;
    } finally {
      subject.memories().forEach(memory -> memory.reportTo(null));
      saveWords(footprint.after());
    }
  }

  private final class Reporter implements Memory.Watcher {
    private final Footprint footprint;
    private final int offset;
    private final int size;

    Reporter(Footprint footprint, int offset, int size) {
      this.footprint = footprint;
      this.offset = offset;
      this.size = size;
    }

    @Override
    public void reading(int address, int mask) {
      // Past the end, a word is zero or an exception in every state.
      if (address >= 0 && address < size) {
        hasReadAlarm |= offset + address == alarm;
        split(offset + address, mask, footprint::reading);
      }
    }

    @Override
    public void comparing(int address, int value) {
      if (address >= 0
          && address < size
          && firstWords[offset + address + 1] == firstWords[offset + address] + 1) {
        footprint.comparing(firstWords[offset + address], value);
      } else {
        reading(address, -1);
      }
    }

    @Override
    public void writing(int address, int mask) {
      // Whether a guard's write changes anything depends on what was there.
      if (isInGuard) {
        reading(address, -1);
        hasGuardWritten = true;
      }
      split(offset + Objects.checkIndex(address, size), mask, footprint::writing);
    }
  }
}
