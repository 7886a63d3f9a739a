package org.gcverify.cli.report;

import java.util.List;
import java.util.Locale;
import org.gcverify.common.result.Trace;
import org.gcverify.common.result.Verdict;
import org.gcverify.conformance.design.Safeguard;
import org.jspecify.annotations.Nullable;

/**
 * What TLC and the explorer find when one safeguard is taken away.
 *
 * @param changes the settings in which the tested design differs from the user's
 * @param onSpec null if there is no spec, and for a safeguard that only real threads can show
 */
public record Necessity(
    Safeguard safeguard, String changes, @Nullable Evidence onSpec, Evidence onJava) {
  /** What the two engines show together. */
  public enum Finding {
    NECESSARY(Verdict.HOLDS),
    UNNECESSARY(Verdict.HOLDS),
    UNKNOWN(Verdict.INCONCLUSIVE),
    DISPUTED(Verdict.VIOLATED);

    private final Verdict effect;

    Finding(Verdict effect) {
      this.effect = effect;
    }

    /** What it means for the design's verdict. A safeguard too many does no harm. */
    public Verdict effect() {
      return effect;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Finding finding() {
    Verdict java = onJava.outcome().verdict();
    Verdict spec = onSpec == null ? java : onSpec.outcome().verdict();
    if (spec == Verdict.INCONCLUSIVE || java == Verdict.INCONCLUSIVE) {
      return Finding.UNKNOWN;
    }
    if (spec != java) {
      return Finding.DISPUTED;
    }
    return spec == Verdict.VIOLATED ? Finding.NECESSARY : Finding.UNNECESSARY;
  }

  public String sentence() {
    String without = "With " + changes + ", ";
    String property = onJava.outcome().property().orElse(safeguard.keeps().name());
    String engines =
        onSpec == null
            ? (onJava.engine() == Engine.JPF ? ", in Java PathFinder." : ", on the Java.")
            : ", in TLC and on the Java.";
    return switch (finding()) {
      case NECESSARY -> without + property + " fails in " + length() + engines;
      case UNNECESSARY -> without + property + " still holds for this design at these bounds.";
      case UNKNOWN -> without + "an engine did not finish.";
      case DISPUTED -> without + "TLC and the Java disagree on " + property + ".";
    };
  }

  private String length() {
    Trace trace = onJava.outcome().trace().orElseThrow();
    return trace.loops() ? "an endless run" : trace.length();
  }

  /** The Java's run, and then any of the spec. */
  public List<Evidence> runs() {
    return onSpec == null ? List.of(onJava) : List.of(onJava, onSpec);
  }
}
