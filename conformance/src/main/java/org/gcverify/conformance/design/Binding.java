package org.gcverify.conformance.design;

import java.util.List;

/** Ties one collector's spec to its Java. The engines know collectors only through this. */
public interface Binding {
  String name();

  String summary();

  List<Setting> settings();

  /** Every property that the spec defines, gravest first. */
  List<Property> properties();

  /** Whether a design should have a property. An invariant may belong to some settings only. */
  default boolean claims(Design design, Property property) {
    return true;
  }

  List<Safeguard> safeguards();

  /** Slightly larger designs, with which the explorer goes past TLC's bounds. */
  List<Design> larger(Design design);

  SpecInstance spec(Design design);

  /** A new Java collector in its initial state. */
  Probe instantiate(Design design);
}
