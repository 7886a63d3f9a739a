/** Ties specs/hierarchical to its Java. */
@NullMarked
package org.gcverify.collectors.hierarchical;

import org.jspecify.annotations.NullMarked;
