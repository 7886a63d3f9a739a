/** Real-time tasks: their response times by analysis, and a dispatcher for runs that test those. */
@NullMarked
package org.gcverify.timing.tasks;

import org.jspecify.annotations.NullMarked;
