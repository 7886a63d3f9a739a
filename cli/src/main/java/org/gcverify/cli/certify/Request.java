package org.gcverify.cli.certify;

import java.util.List;
import java.util.function.Predicate;
import org.gcverify.cli.report.Certificate;
import org.gcverify.common.result.Property;
import org.gcverify.conformance.design.Design;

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

  /** What is to be checked of a variant of the design, which may have other properties. */
  List<Property> propertiesOf(Design variant) {
    return asksForEverything()
        ? variant.claims()
        : only(each -> variant.claims().contains(each) || !design.claims().contains(each));
  }

  /** A certificate with nothing in it yet. */
  Certificate blank() {
    return Certificate.blank(target, design, properties);
  }
}
