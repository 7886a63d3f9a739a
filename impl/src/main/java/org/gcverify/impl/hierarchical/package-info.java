/** Hierarchical real-time collection (Pizlo, Hosking and Vitek, 2007). See specs/hierarchical. */
@NullMarked
package org.gcverify.impl.hierarchical;

import org.jspecify.annotations.NullMarked;
