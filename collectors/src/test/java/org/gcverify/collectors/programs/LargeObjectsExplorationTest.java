package org.gcverify.collectors.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.gcverify.impl.refcount.LargeObjects;
import org.junit.jupiter.api.Test;

/** Every form and small size of a large object, with a store into every field, against an array. */
class LargeObjectsExplorationTest {
  private static final int OBJECT = 0;
  private static final int VALUE = 1;
  private static final int SCRATCH = 2;

  @Test
  void aStoreChangesOneFieldAndNoBlockIsWasted() {
    Choices.exhaust(
        choices -> {
          int width = 2 + choices.below(2);
          int length = 1 + choices.below(10);
          int stored = choices.below(length);
          LargeObjects.Form form = choices.among(List.of(LargeObjects.Form.values()));
          Shadowed run = new Shadowed("refcount objects=14 slots=4 fields=" + width);
          LargeObjects large = new LargeObjects(run.collector, run.mutator, form, length);

          large.allocate(OBJECT, SCRATCH);
          assertThat(run.judge()).isEqualTo(blocksFor(form, length, width));
          assertScratchIsEmpty(run);
          run.mutator.allocate(VALUE, run.collector.nextFreeBlock(0));
          int value = run.mutator.valueIn(VALUE);
          large.store(OBJECT, stored, VALUE, SCRATCH);
          assertScratchIsEmpty(run);

          for (int index = 0; index < length; index++) {
            run.collect(5);
            large.load(VALUE, OBJECT, index, SCRATCH);
            assertThat(run.mutator.valueIn(VALUE)).isEqualTo(index == stored ? value : 0);
            assertThat(run.judge()).isEqualTo(blocksFor(form, length, width) + 1);
            assertScratchIsEmpty(run);
          }
          assertThatThrownBy(() -> large.load(VALUE, OBJECT, length, SCRATCH))
              .isInstanceOf(IndexOutOfBoundsException.class);
        });
  }

  private static void assertScratchIsEmpty(Shadowed run) {
    assertThat(run.mutator.holds(SCRATCH) || run.mutator.holds(SCRATCH + 1)).isFalse();
  }

  private static int blocksFor(LargeObjects.Form form, int length, int width) {
    if (form == LargeObjects.Form.CHAINED) {
      return (length + width - 2) / (width - 1);
    }
    int leaves = (length + width - 1) / width;
    return leaves == 1 ? 1 : leaves + blocksFor(form, leaves, width);
  }
}
