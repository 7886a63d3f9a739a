package org.gcverify.conformance.design;

import java.util.Map;
import org.gcverify.conformance.tla.Value;

/**
 * A collector's spec with values for its constants.
 *
 * @param folder the folder under specs/
 */
public record SpecInstance(String folder, String module, Map<String, Value> constants) {}
