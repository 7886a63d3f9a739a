/** Semispaces: stop-the-world, incremental and replicating (Kaur, 2.4, 2.5 and 2.6.3). */
@NullMarked
package org.gcverify.impl.copying;

import org.jspecify.annotations.NullMarked;
