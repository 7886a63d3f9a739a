/** Runs TLC in a JVM of its own, and reads what it says. */
@NullMarked
package org.gcverify.conformance.tlc;

import org.jspecify.annotations.NullMarked;
