package org.gcverify.conformance.design;

import java.util.Map;
import org.gcverify.conformance.tla.Value;

/**
 * A collector's spec with values for its constants.
 *
 * @param folder where the module is, as a resource of the anchor
 */
public record SpecInstance(
    Class<?> anchor, String folder, String module, Map<String, Value> constants) {
  /** Where the folders of specs/ are. */
  public static final String BUNDLED = "/org/gcverify/specs/";

  /** A spec in a folder of specs/. */
  public SpecInstance(String folder, String module, Map<String, Value> constants) {
    this(SpecInstance.class, BUNDLED + folder + "/", module, constants);
  }
}
