/** Ties specs/treadmill to its Java. */
@NullMarked
package org.gcverify.collectors.treadmill;

import org.jspecify.annotations.NullMarked;
