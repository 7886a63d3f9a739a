/** Incremental tri-colour mark-sweep, over the classic design space. */
@NullMarked
package org.gcverify.impl.marksweep;

import org.jspecify.annotations.NullMarked;
