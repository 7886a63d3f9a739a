/** Ties specs/copying to its Java. */
@NullMarked
package org.gcverify.collectors.copying;

import org.jspecify.annotations.NullMarked;
