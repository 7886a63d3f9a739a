/** Ties specs/mark-compact to its Java. */
@NullMarked
package org.gcverify.collectors.markcompact;

import org.jspecify.annotations.NullMarked;
