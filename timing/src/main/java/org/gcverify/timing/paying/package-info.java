/** Collectors that the program pays at each allocation: what they charge, and their runs. */
@NullMarked
package org.gcverify.timing.paying;

import org.jspecify.annotations.NullMarked;
