/** Renamings of a state under which a collector behaves alike. */
@NullMarked
package org.gcverify.conformance.symmetry;

import org.jspecify.annotations.NullMarked;
