package org.gcverify.impl.heaplets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class HeapletTest {
  private final HeapletVm vm = new HeapletVm(new HeapletVm.Sizes(1000, 2, 1, 16, 4), 200, "R--", 1);
  private Heaplet inner;

  @BeforeEach
  void makeAChild() {
    vm.root().enter(() -> inner = new Heaplet(100, "--R", 25));
  }

  @Test
  void enteringNestsAndIsUndoneByAnException() {
    inner.enter(
        () -> {
          vm.root()
              .enter(
                  () ->
                      inner.enter(
                          () ->
                              assertThat(Heaplet.heapletOf(Handle.allocate("A"))).isSameAs(inner)));
          assertThatThrownBy(() -> vm.root().enter(() -> vm.getStatic(1)))
              .isInstanceOf(IndexOutOfBoundsException.class);
          assertThat(Heaplet.current()).isSameAs(inner);
        });

    assertThat(inner.parent()).isSameAs(vm.root());
    assertThatThrownBy(Heaplet::current).hasMessageContaining("in no heaplet");
  }

  @Test
  void aNewThreadStartsInItsMakersHeaplet() throws Exception {
    FutureTask<Heaplet> task = new FutureTask<>(() -> Heaplet.heapletOf(Handle.allocate("A")));
    inner.enter(() -> new Thread(task).start());

    assertThat(task.get()).isSameAs(inner);
  }

  @Test
  void garbageCyclesAcrossHeapletsAreFreedAndLiveObjectsKept() {
    try (Handle kept = allocate(inner, "Kept")) {
      vm.setStatic(0, kept);
    }
    for (int round = 0; round < 5000; round++) {
      try (Handle outer = allocate(vm.root(), "Outer");
          Handle nested = allocate(inner, "Nested")) {
        outer.set(0, nested);
        nested.set(0, outer);
      }
    }

    assertThat(vm.getStatic(0).type()).isEqualTo("Kept");
    assertThat(vm.crossReferenceProfile())
        .containsExactly(
            new CrossReferences("Outer", vm.root(), "Nested", inner, 5000),
            new CrossReferences(HeapletVm.STATICS, vm.root(), "Kept", inner, 1));
  }

  @Test
  void aHeapletFullOfLiveObjectsRefusesTheNextAndRecovers() {
    for (int made = 0; made < 100; made++) {
      try (Handle node = allocate(inner, "Node");
          Handle rest = vm.getStatic(0)) {
        node.set(0, rest);
        vm.setStatic(0, node);
      }
    }

    assertThatThrownBy(() -> allocate(inner, "Node")).isInstanceOf(HeapletFullException.class);
    vm.setStatic(0, null);
    assertThat(allocate(inner, "Again").get(0)).isNull();
  }

  @Test
  void misuseIsRefusedAndChangesNothing() {
    Handle closed = allocate(inner, "A");
    closed.close();

    assertThatThrownBy(() -> closed.get(0)).hasMessage("the handle is closed");
    inner.enter(
        () -> {
          assertThatThrownBy(() -> new Heaplet(701, "-R-", 2)).hasMessageContaining("700 are left");
          assertThatThrownBy(() -> new Heaplet(1, "R", 99))
              .hasMessageContaining("must still get a quantum");
          assertThatThrownBy(() -> new Heaplet(1, "-x", 2))
              .hasMessageContaining("quantum 2 is 'x'");
          assertThat(Heaplet.heapletOf(allocate(new Heaplet(700, "-R-", 2), "B")).parent())
              .isSameAs(inner);
        });
  }

  private static Handle allocate(Heaplet heaplet, String type) {
    Handle[] made = new Handle[1];
    heaplet.enter(() -> made[0] = Handle.allocate(type));
    return made[0];
  }
}
