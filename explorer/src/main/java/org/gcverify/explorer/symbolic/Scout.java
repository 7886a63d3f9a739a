package org.gcverify.explorer.symbolic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.gcverify.explorer.TransitionSystem;

/** Random runs, which learn most cases before a saturation, and show how the words go together. */
final class Scout {
  private static final int LENGTH = 500;
  private static final int STRETCH = 8;

  final List<int[]> visited = new ArrayList<>();

  private final Set<Case> met = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Rules rules;
  private final Runnable pulse;
  private final List<TransitionSystem.Label> labels;
  private final SplittableRandom random = new SplittableRandom(1);

  /** The pulse is run now and then, and may throw. */
  Scout(Rules rules, Runnable pulse) {
    this.pulse = pulse;
    this.rules = rules;
    this.labels = rules.system.labels();
  }

  /** Makes one run from a reachable state. */
  void runFrom(int[] first) {
    int[] state = first;
    int thread = 0;
    int stretch = 1 + random.nextInt(STRETCH);
    for (int step = 0; step < LENGTH; step++) {
      visited.add(state);
      rules.learnAround(state, pulse);
      List<Case> cases = rules.casesOf(state);
      List<Case> steps = cases.stream().filter(Case::isStep).toList();
      met.addAll(steps);
      if (steps.isEmpty() || cases.stream().anyMatch(Case::isSuspect)) {
        return;
      }
      List<Case> own = ofThread(steps, thread);
      if (own.isEmpty() || random.nextInt(stretch) == 0) {
        int[] able = steps.stream().mapToInt(this::threadOf).distinct().toArray();
        thread = able[random.nextInt(able.length)];
        own = ofThread(steps, thread);
      }
      state = own.get(random.nextInt(own.size())).applyTo(state);
    }
  }

  /** By what it has seen so far. The heads of the background threads are always pinned. */
  Order order(boolean pinsProgram) {
    return new Ordering(rules, visited, met).order(pinsProgram);
  }

  private List<Case> ofThread(List<Case> steps, int thread) {
    return steps.stream().filter(each -> threadOf(each) == thread).toList();
  }

  private int threadOf(Case step) {
    return labels.get(step.rule().subject).thread();
  }
}
