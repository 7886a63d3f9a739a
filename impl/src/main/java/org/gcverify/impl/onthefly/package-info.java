/** Mark-sweep that never stops the world. */
@NullMarked
package org.gcverify.impl.onthefly;

import org.jspecify.annotations.NullMarked;
