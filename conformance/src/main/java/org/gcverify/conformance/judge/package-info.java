/** Runs a Java collector a step at a time, under an independent judge. */
@NullMarked
package org.gcverify.conformance.judge;

import org.jspecify.annotations.NullMarked;
