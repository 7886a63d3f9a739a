package org.gcverify.conformance.api;

import java.time.Duration;
import java.time.Instant;
import org.gcverify.conformance.bindings.Catalogue;
import org.gcverify.conformance.conform.Conformance;
import org.gcverify.conformance.conform.Simulation;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.explore.Explorer;
import org.gcverify.conformance.input.BadInput;
import org.gcverify.conformance.jpf.JpfCheck;
import org.gcverify.conformance.jpf.JpfHome;
import org.gcverify.conformance.result.Limits;
import org.gcverify.conformance.tlc.DesignCheck;
import org.jspecify.annotations.Nullable;

/** Public API: runs the engines on a {@link Plugin}. Immutable. */
public final class Verifier {
  private final Design design;
  private final @Nullable Duration timeout;

  private Verifier(Design design, @Nullable Duration timeout) {
    this.design = design;
    this.timeout = timeout;
  }

  /** At the default bounds, with every safeguard. */
  public static Verifier of(Plugin<?> plugin) {
    return new Verifier(Design.defaults(Catalogue.bind(plugin)), null);
  }

  /**
   * Changes a setting, as {@code --set} does: a safeguard, or objects, fields, globals, mutators or
   * slots.
   *
   * @throws IllegalArgumentException if there is no such setting or value
   */
  public Verifier with(String setting, Object value) {
    try {
      return new Verifier(design.with(setting, value).validated(), timeout);
    } catch (BadInput bad) {
      throw new IllegalArgumentException(bad.getMessage(), bad);
    }
  }

  /** Each engine gives up, as inconclusive, after this long. */
  public Verifier within(Duration limit) {
    return new Verifier(design, limit);
  }

  /** Runs every interleaving of the Java against the shadow graph, and looks for endless runs. */
  public Result explore() {
    return new Result(
        design,
        Explorer.explore(
            design, design.claims().stream().filter(Property::isJudgedOnJava).toList(), limits()));
  }

  /** Runs TLC on the spec. Inconclusive if there is none. */
  public Result check() {
    return new Result(design, DesignCheck.check(design, design.claims(), limits()));
  }

  /** Replays TLC's whole state graph on the Java. Inconclusive if there is no spec. */
  public Result conform() {
    return new Result(
        design, Conformance.check(design, Conformance.MOST_STATES, Simulation.DEFAULT, limits()));
  }

  /** Whether JPF_HOME or ~/.jpf/site.properties names a built Java PathFinder. */
  public static boolean hasJpf() {
    return JpfCheck.whyUnavailable(JpfHome.find(null).orElse(null)).isEmpty();
  }

  /** Runs Java PathFinder over real threads. Inconclusive if it is missing. */
  public Result jpf() {
    Design smaller = design.forThreads();
    return new Result(
        smaller,
        JpfCheck.check(smaller, JpfCheck.HARMS, JpfHome.find(null).orElse(null), limits()));
  }

  private Limits limits() {
    return new Limits(
        timeout == null ? null : Instant.now().plus(timeout),
        Runtime.getRuntime().availableProcessors(),
        null,
        line -> {});
  }
}
