/** Sliding and two-pointer compaction (Kaur, 2.3.2). */
@NullMarked
package org.gcverify.impl.markcompact;

import org.jspecify.annotations.NullMarked;
