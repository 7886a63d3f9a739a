/** Runs traces on the Java, and saves and opens them as ITF JSON. */
@NullMarked
package org.gcverify.conformance.trace;

import org.jspecify.annotations.NullMarked;
