/** Ties specs/refcount to its Java. */
@NullMarked
package org.gcverify.collectors.refcount;

import org.jspecify.annotations.NullMarked;
