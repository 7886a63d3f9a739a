/** The on-the-fly collector. */
@NullMarked
package org.gcverify.collectors.onthefly;

import org.jspecify.annotations.NullMarked;
