package org.gcverify.conformance.design;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gcverify.conformance.result.Limits;
import org.gcverify.conformance.result.Outcome;
import org.gcverify.impl.machine.Blueprint;

/** Ties one collector's spec to its Java. The engines know collectors only through this. */
public interface Binding {
  String name();

  String summary();

  List<Setting> settings();

  default Optional<Parts> parts() {
    return Optional.empty();
  }

  /** Refuses settings that are each valid, but do not go together. */
  default void validate(Design design) {}

  /** What a reader of a verdict on a design must know. */
  default List<String> remarks(Design design) {
    return List.of();
  }

  /** Every property that the spec defines, gravest first. */
  List<Property> properties();

  /** Whether a design should have a property. An invariant may belong to some settings only. */
  default boolean claims(Design design, Property property) {
    return true;
  }

  List<Safeguard> safeguards();

  /** The theorem about the protocol that this design should refine, if there is one. */
  default Optional<String> theorem(Design design) {
    return Optional.empty();
  }

  /** Slightly larger designs, with which the explorer goes past TLC's bounds. */
  List<Design> larger(Design design);

  /** A test holds each claim to this against the Java. */
  default Symmetry symmetry(Design design) {
    return Symmetry.NONE;
  }

  /** Whether a property multiplies the time that TLC takes. */
  default boolean isSlowInTlc(Property property) {
    return property.kind() == Property.Kind.LIVENESS;
  }

  /** Much smaller designs, which TLC searches when there is no time for this one. */
  default List<Design> smaller(Design design) {
    return List.of(design.with("slots", 1));
  }

  /** Only a user's collector can lack one. */
  default boolean hasSpec() {
    return true;
  }

  /** The spec, set up for checking some properties. */
  SpecInstance spec(Design design, List<Property> properties);

  /**
   * Models that take the same settings, and judge some of the properties apart, because together
   * with the heap they would multiply the states. See {@link Models}.
   */
  default List<Binding> sideModels() {
    return List.of();
  }

  /** How to build the Java in another JVM. A model without a heap has none. */
  default Optional<Blueprint> blueprint(Design design) {
    return Optional.empty();
  }

  /** Values for the settings that a user leaves open, at which Java PathFinder can finish. */
  default Map<String, Object> threadedDefaults(Settings given) {
    return Map.of();
  }

  /** Whether a paper bounds its time and space. */
  default boolean hasTiming() {
    return false;
  }

  /** Those bounds, and runs that test them. */
  default Outcome timing(Design design, Limits limits) {
    throw new UnsupportedOperationException(name() + " has no timing");
  }

  /** A new Java collector in its initial state. */
  Probe instantiate(Design design);
}
