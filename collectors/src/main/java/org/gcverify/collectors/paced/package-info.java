/** Ties specs/paced to its Java. */
@NullMarked
package org.gcverify.collectors.paced;

import org.jspecify.annotations.NullMarked;
