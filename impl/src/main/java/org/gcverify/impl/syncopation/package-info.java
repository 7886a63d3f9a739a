/** A synchronous nursery over the Metronome (Bacon et al., sections 3 to 5). */
@NullMarked
package org.gcverify.impl.syncopation;

import org.jspecify.annotations.NullMarked;
