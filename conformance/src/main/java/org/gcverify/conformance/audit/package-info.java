/** Holds a user's Java to the rules on which the engines rely. */
@NullMarked
package org.gcverify.conformance.audit;

import org.jspecify.annotations.NullMarked;
