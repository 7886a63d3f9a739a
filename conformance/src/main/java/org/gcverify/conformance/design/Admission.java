package org.gcverify.conformance.design;

import java.util.List;
import org.gcverify.common.result.Limits;

/**
 * The terms on which the engines judge a design's Java rightly.
 *
 * @param notes what a reader of a pass must then know
 */
public record Admission(Limits limits, List<String> notes) {}
