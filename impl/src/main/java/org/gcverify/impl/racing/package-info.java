/** Heaplets, and mark-sweep as the case of one, on a multiprocessor. */
@NullMarked
package org.gcverify.impl.racing;

import org.jspecify.annotations.NullMarked;
