package org.gcverify.cli.certify;

import java.util.List;
import java.util.function.Predicate;
import org.gcverify.cli.report.Certificate;
import org.gcverify.cli.report.Engine;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.design.Design;

/**
 * One design to certify.
 *
 * @param target what the user called it
 */
public record Request(String target, Design design, List<Property> properties) {
  /** Refuses an engine that would have nothing to do here. */
  public void require(Engine engine) {
    boolean runs =
        switch (engine) {
          case CHECK, CONFORM -> design.collector().hasSpec();
          case PROVE -> design.collector().theorem(design).isPresent() && asksForEverything();
          case TIMING -> hasTiming();
          case EXPLORE -> !only(Property::isJudgedOnJava).isEmpty();
          case JPF -> true;
        };
    if (!runs) {
      throw new BadInput(
          Place.of("--require"), engine.command() + " has nothing to judge of " + target);
    }
  }

  /** Whether it gives figures that its collector has a timing for. */
  public boolean hasTiming() {
    return design.collector().hasTiming() && design.statesQuantities();
  }

  boolean asksForEverything() {
    return properties.equals(design.claims());
  }

  boolean asksFor(Property property) {
    return asksForEverything() || properties.contains(property);
  }

  List<Property> only(Predicate<Property> wanted) {
    return properties.stream().filter(wanted).toList();
  }

  /** What is to be checked of a variant of the design, which may have other properties. */
  List<Property> propertiesOf(Design variant) {
    return asksForEverything()
        ? variant.claims()
        : only(each -> variant.claims().contains(each) || !design.claims().contains(each));
  }

  /** The part of a job that is not run. */
  Certificate omitting(String why) {
    return blank().omitting(why);
  }

  /** A certificate with nothing in it yet. */
  Certificate blank() {
    return Certificate.blank(target, design, properties);
  }
}
