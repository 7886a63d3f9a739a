/** Reference counting with deferred freeing and a backup trace (Kaur, 2.2, 3.5 and 8). */
@NullMarked
package org.gcverify.impl.refcount;

import org.jspecify.annotations.NullMarked;
