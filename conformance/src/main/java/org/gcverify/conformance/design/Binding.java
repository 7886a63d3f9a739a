package org.gcverify.conformance.design;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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

  /**
   * What a search of a design should meet, beside the general situations. See {@link Probe#shows}.
   */
  default List<Situation> situations(Design design) {
    return List.of();
  }

  /** The settings that bound a design's objects. */
  default List<String> objectSettings(Design design) {
    return List.of("objects");
  }

  /** The collector's own settings that only size a model, and are no part of a real design. */
  default List<String> ownBounds() {
    return List.of();
  }

  /**
   * Other values of the collector's own bounds, which the explorer tries beside the common five.
   */
  default Map<String, Integer> otherBounds(Design design) {
    return Map.of();
  }

  /**
   * The design with less and less of its behaviour, for when larger bounds give too many states.
   * Each has no run that it lacks.
   */
  default List<Design> leaner(Design design) {
    return List.of();
  }

  /** A test holds each claim to this against the Java. */
  default Symmetry symmetry(Design design) {
    return Symmetry.NONE;
  }

  /** Whether a property multiplies the time that TLC takes. */
  default boolean isSlowInTlc(Property property) {
    return property.kind() == Property.Kind.LIVENESS || property.equals(Property.REFINES_PROTOCOL);
  }

  /**
   * Small variants of a design, from which the slow engines choose a few that together see all that
   * matters. A poor one is merely not chosen. The first stands in for a design that is too large.
   */
  default List<Design> variants(Design design) {
    return List.of();
  }

  /** What a property's claim comes to for a design, if it has a figure: "60%". */
  default Optional<String> figure(Design design, Property property) {
    return Optional.empty();
  }

  /** The settings that the heap's model has in common with a side model. */
  default Set<String> sharedSettings() {
    return Set.of();
  }

  /** Settings that matter only to properties other than these. */
  default Set<String> settingsUnusedBy(List<Property> checked) {
    return Set.of();
  }

  /** Refuses Java that the engines would misjudge. */
  default Admission admit(Design design, Limits limits) {
    return new Admission(limits, List.of());
  }

  /** Whether the build's tests vouch for its spec and its Java. */
  default boolean isBuiltIn() {
    return true;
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

  /** The settings that those depend on, beside the quantities. */
  default Set<String> timingSettings() {
    return Set.of();
  }

  /** Those bounds, and runs that test them. */
  default Outcome timing(Design design, Limits limits) {
    throw new UnsupportedOperationException(name() + " has no timing");
  }

  /** A new Java collector in its initial state. */
  Probe instantiate(Design design);
}
