package org.gcverify.cli.certify;

import java.util.List;
import java.util.function.Predicate;
import org.gcverify.cli.report.Certificate;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Property;

/**
 * One design to certify.
 *
 * @param target what the user called it
 */
public record Request(String target, Design design, List<Property> properties) {
  boolean asksForEverything() {
    return properties.equals(design.claims());
  }

  List<Property> only(Predicate<Property> wanted) {
    return properties.stream().filter(wanted).toList();
  }

  /** A certificate with nothing in it yet. */
  Certificate blank() {
    return Certificate.blank(target, design, properties);
  }
}
