/** Ties specs/conservative to its Java. */
@NullMarked
package org.gcverify.collectors.conservative;

import org.jspecify.annotations.NullMarked;
