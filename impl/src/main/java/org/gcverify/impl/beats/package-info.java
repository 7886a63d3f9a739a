/** Time-based scheduling (Bacon et al., sections 2 and 4): who has the processor at each tick. */
@NullMarked
package org.gcverify.impl.beats;

import org.jspecify.annotations.NullMarked;
