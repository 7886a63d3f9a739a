/** Outcomes, traces and tables as text for people. */
@NullMarked
package org.gcverify.conformance.text;

import org.jspecify.annotations.NullMarked;
