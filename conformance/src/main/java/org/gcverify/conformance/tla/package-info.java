/** TLA+ values and states, as TLC prints them. */
@NullMarked
package org.gcverify.conformance.tla;

import org.jspecify.annotations.NullMarked;
