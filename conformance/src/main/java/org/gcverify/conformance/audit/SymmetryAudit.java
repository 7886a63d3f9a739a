package org.gcverify.conformance.audit;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.design.Symmetry;
import org.gcverify.conformance.judge.Subject;

/** Tests a plugin's claim that the order of slots, or of threads, does not matter to it. */
public final class SymmetryAudit {
  private SymmetryAudit() {}

  /**
   * Whether renaming the subject's state and taking a step can come in either order. Leaves the
   * state as it is.
   */
  public static boolean commutes(Subject subject, Symmetry symmetry) {
    int[] state = subject.image();
    Set<List<Object>> direct = successors(subject, symmetry);
    subject.canonize(symmetry);
    boolean areAlike = direct.equals(successors(subject, symmetry));
    subject.restore(state);
    return areAlike;
  }

  private static Set<List<Object>> successors(Subject subject, Symmetry symmetry) {
    Set<List<Object>> found = new HashSet<>();
    subject.forEachStep(
        subject.image(),
        (action, operand) -> {
          Optional<Property> violated = Optional.ofNullable(subject.judge().violation());
          subject.canonize(symmetry);
          found.add(List.of(action.name(), violated, IntList.of(subject.image())));
        });
    return found;
  }
}
