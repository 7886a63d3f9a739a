/** Checks that a spec and its Java have the same steps. */
@NullMarked
package org.gcverify.conformance.conform;

import org.jspecify.annotations.NullMarked;
