/** Splits straight-line Java into steps, one for each shared access. */
@NullMarked
package org.gcverify.conformance.routines;

import org.jspecify.annotations.NullMarked;
