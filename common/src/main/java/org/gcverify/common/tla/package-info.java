/** TLA+ values and states, as TLC prints them. */
@NullMarked
package org.gcverify.common.tla;

import org.jspecify.annotations.NullMarked;
