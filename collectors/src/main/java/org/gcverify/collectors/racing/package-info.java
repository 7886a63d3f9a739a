/** What hierarchical and mark-sweep are with processors=many. */
@NullMarked
package org.gcverify.collectors.racing;

import org.jspecify.annotations.NullMarked;
