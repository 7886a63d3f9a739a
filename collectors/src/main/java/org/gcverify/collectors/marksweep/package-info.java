/** Ties specs/mark-sweep to its Java. */
@NullMarked
package org.gcverify.collectors.marksweep;

import org.jspecify.annotations.NullMarked;
