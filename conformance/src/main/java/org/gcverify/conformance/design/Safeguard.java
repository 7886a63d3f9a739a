package org.gcverify.conformance.design;

/**
 * A part of a collector that is there to keep a property, and how to take it away.
 *
 * @param setting the setting that controls it
 * @param off the value that takes it away
 * @param keeps the property that should then fail
 */
public record Safeguard(String setting, String off, Property keeps, String purpose) {
  public boolean isPresentIn(Design design) {
    return !design.settings().text(setting).equals(off);
  }

  public Design removeFrom(Design design) {
    return design.with(setting, off);
  }
}
