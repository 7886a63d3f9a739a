package org.gcverify.conformance.design;

import java.util.List;
import java.util.Map;
import org.gcverify.conformance.input.Place;

/**
 * A part of a collector that is there to keep a property, and how to take it away.
 *
 * @param setting the setting that controls it
 * @param off the value that takes it away
 * @param keeps the property that should then fail
 * @param stresses other settings under which it matters, where the default bounds are too small
 */
public record Safeguard(
    String setting, String off, Property keeps, String purpose, Map<String, Object> stresses) {
  /** Every collector has this one. Only real threads can show what it is for. */
  public static final Safeguard ATOMIC_BARRIER =
      new Safeguard(
          "atomic-barrier",
          "off",
          Property.NO_LIVE_FREED,
          "keeps other threads out of the write barrier; only 'gcverify jpf' sees it");

  public Safeguard(String setting, String off, Property keeps, String purpose) {
    this(setting, off, keeps, purpose, Map.of());
  }

  /** The design under the settings in which this safeguard matters. */
  public Design stress(Design design) {
    return design.with(stresses);
  }

  /**
   * The same, if those settings only size the heap's model. Others would make another design of it,
   * and are not applied.
   */
  public Design widen(Design design) {
    boolean areBounds =
        stresses.values().stream().allMatch(Integer.class::isInstance)
            && !Models.judgedBy(design, List.of(keeps)).isEmpty();
    return areBounds ? stress(design) : design;
  }

  public boolean isPresentIn(Design design) {
    return !design.settings().text(setting).equals(off);
  }

  public Design removeFrom(Design design) {
    return design.with(setting, design.setting(setting, Place.NOWHERE).interpret(off));
  }

  /** An on/off setting for each. */
  public static List<Setting> toggles(List<Safeguard> safeguards) {
    return safeguards.stream().map(Safeguard::toggle).toList();
  }

  public Setting toggle() {
    return Setting.toggle(setting, true, purpose);
  }
}
