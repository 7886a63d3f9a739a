package org.gcverify.conformance.explore;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.judge.Subject;
import org.gcverify.impl.machine.Action;
import org.gcverify.impl.machine.Actor;
import org.gcverify.impl.memory.Heap;
import org.gcverify.impl.memory.Memory;

/**
 * Searches breadth first from where a course stands, in a random corner of the design: some threads
 * rest, and the program leaves out some of its operations and allocates in few blocks. That finds
 * the races that need many steps in just one order, which no random run would draw.
 */
final class Corners implements Subject.StepVisitor {
  private static final int MOST_BLOCKS = 3;
  private static final int ONE_THREAD_IN = 4;
  private static final int ONE_OPERATION_IN = 8;

  private final Course course;
  private final Subject subject;
  private final Heap heap;
  private final BitSet allowed = new BitSet();
  private final BitSet inUse = new BitSet();
  private StateSpace space;
  private int current;

  /** The twin is a subject like the course's, for the search to work on. */
  Corners(Course course, Subject twin) {
    this.course = course;
    this.subject = twin;
    this.heap = twin.probe().machine().heap();
    this.space = new StateSpace(twin);
  }

  /** If it finds a violation, it takes the course there. */
  void search(SplittableRandom random, int mostStates, BooleanSupplier isNeedless) {
    subject.restore(course.subject.image());
    space = new StateSpace(subject);
    Action[] tried = drawActions(random);
    drawBlocks(random);
    int lesser = StateStore.ABSENT;
    for (current = 0; current < space.store().size(); current++) {
      space.enter(current);
      Property violated = subject.judge().violation();
      if (violated != null && course.isGravest(violated)) {
        follow(current);
        return;
      }
      lesser = violated != null && lesser == StateStore.ABSENT ? current : lesser;
      if (current % 4096 == 0 && isNeedless.getAsBoolean()) {
        break;
      }
      if (space.store().size() < mostStates && !subject.judge().lostTrack() && !expand(tried)) {
        follow(current);
        course.endInFault();
        return;
      }
    }
    if (lesser != StateStore.ABSENT) {
      follow(lesser);
    }
  }

  private Action[] drawActions(SplittableRandom random) {
    List<Actor> resting =
        subject.actors().stream()
            .filter(
                thread ->
                    thread.role() == Actor.Role.COLLECTOR
                        ? hasSeveralCollectors() && random.nextInt(ONE_THREAD_IN) == 0
                        : subject.actors().indexOf(thread) > 0
                            && random.nextInt(ONE_THREAD_IN) == 0)
            .toList();
    Set<String> omitted = new HashSet<>();
    for (String name : subject.actionNames()) {
      if (random.nextInt(ONE_OPERATION_IN) == 0) {
        omitted.add(name);
      }
    }
    return subject.actions().stream()
        .filter(
            action ->
                action.actor().role() == Actor.Role.COLLECTOR
                    ? !resting.contains(action.actor())
                    : course.isOwed(subject.actions().indexOf(action))
                        || !(resting.contains(action.actor()) || omitted.contains(action.name())))
        .toArray(Action[]::new);
  }

  private boolean hasSeveralCollectors() {
    return subject.actors().size() > subject.probe().machine().bounds().mutators() + 1;
  }

  /** Half the time they are the lowest, since an allocator may offer no others. */
  private void drawBlocks(SplittableRandom random) {
    allowed.clear();
    int blocks = subject.probe().machine().bounds().objects();
    boolean takesTheLowest = random.nextBoolean();
    int count = 1 + random.nextInt(MOST_BLOCKS);
    for (int drawn = 1; drawn <= Math.min(count, blocks); drawn++) {
      allowed.set(heap.addressOf(takesTheLowest ? drawn : 1 + random.nextInt(blocks)));
    }
  }

  private boolean expand(Action[] tried) {
    inUse.clear();
    for (int block = heap.firstBlock(); block != Memory.NULL; block = heap.blockAfter(block)) {
      inUse.set(block, heap.isInUse(block));
    }
    return space.forEachStep(tried, this);
  }

  @Override
  public void visit(Action action, int operand) {
    if (action.actor().role() == Actor.Role.MUTATOR && allocatedElsewhere()) {
      return;
    }
    long[] successor = space.packIfChanged();
    if (successor != null) {
      space.store().add(successor, 0, current);
    }
  }

  private boolean allocatedElsewhere() {
    for (int block = heap.firstBlock(); block != Memory.NULL; block = heap.blockAfter(block)) {
      if (heap.isInUse(block) && !inUse.get(block) && !allowed.get(block)) {
        return true;
      }
    }
    return false;
  }

  private void follow(int state) {
    int[] path = space.store().pathTo(state);
    List<Action> actions = subject.actions();
    for (int index = 1; index < path.length; index++) {
      int next = path[index];
      int length = course.length();
      space.enter(path[index - 1]);
      space.forEachStep(
          (action, operand) -> {
            if (course.length() == length
                && space.store().isStoredAs(next, space.packCurrent(), 0)) {
              course.take(actions.indexOf(action), operand);
            }
          });
    }
  }
}
