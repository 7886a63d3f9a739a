/** One binding for each collector, and the list of them. */
@NullMarked
package org.gcverify.conformance.bindings;

import org.jspecify.annotations.NullMarked;
